package org.virtloom.model.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Which plural form a language uses for a whole number. A rule is written as Unicode's CLDR writes it, with {@code n}
 * as the only operand: {@code one: n = 1; few: n % 10 = 2..4 and n % 100 != 12..14}. A number that meets none is
 * "other".
 */
public final class PluralRule {
    public static final String OTHER = "other";

    private static final Pattern FORM = Pattern.compile("\\s*(zero|one|two|few|many)\\s*:(.*)");
    private static final Pattern RELATION = Pattern.compile("\\s*n\\s*(?:%\\s*([1-9]\\d*))?\\s*(!?=)([\\d.,\\s]+)");

    private record Form(String name, LongPredicate condition) {}

    private final List<Form> forms = new ArrayList<>();

    public PluralRule(String rule) {
        Stream.of(rule.split(";", -1)).filter(part -> !part.isBlank()).forEach(part -> {
            Matcher form = matched(FORM, part);
            forms.add(new Form(form.group(1), condition(form.group(2))));
        });
    }

    public String formOf(long number) {
        for (Form form : forms) {
            if (form.condition.test(Math.abs(number))) {
                return form.name;
            }
        }
        return OTHER;
    }

    /** The names of all the language's forms. */
    public List<String> forms() {
        return Stream.concat(forms.stream().map(Form::name), Stream.of(OTHER)).toList();
    }

    private static LongPredicate condition(String text) {
        return Stream.of(text.split(" or ", -1))
                .map(all -> Stream.of(all.split(" and ", -1))
                        .map(PluralRule::relation)
                        .reduce(LongPredicate::and)
                        .orElseThrow())
                .reduce(LongPredicate::or)
                .orElseThrow();
    }

    private static LongPredicate relation(String text) {
        Matcher parts = matched(RELATION, text);
        long divisor = parts.group(1) == null ? Long.MAX_VALUE : Long.parseLong(parts.group(1));
        LongPredicate listed = Stream.of(parts.group(3).split(",", -1))
                .map(PluralRule::range)
                .reduce(LongPredicate::or)
                .orElseThrow();
        LongPredicate holds = number -> listed.test(number % divisor);
        return parts.group(2).equals("=") ? holds : holds.negate();
    }

    private static LongPredicate range(String text) {
        String[] ends = text.strip().split("\\.\\.", -1);
        long first = Long.parseLong(ends[0]);
        long last = Long.parseLong(ends[ends.length - 1]);
        return number -> number >= first && number <= last;
    }

    private static Matcher matched(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("This is not part of a plural rule: " + text);
        }
        return matcher;
    }
}
