package org.virtloom.model.boot;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A Linux command line, split by the kernel's own rules. The text itself is never rewritten. */
public record KernelCommandLine(String text) {
    /**
     * One parameter, without its quotes.
     *
     * @param repeated whether another has the same name; which one counts depends on the parameter
     * @param forInit whether it stands after {@code --}, and goes to init instead
     */
    public record Parameter(String name, Optional<String> value, boolean repeated, boolean forInit) {}

    // Spaces separate, except between double quotes; a quote that is not closed runs to the end.
    private static final Pattern WORD = Pattern.compile("(?:[^\\s\"]++|\"[^\"]*+\"?)++");

    public List<Parameter> parameters() {
        List<String> words =
                WORD.matcher(text).results().map(MatchResult::group).toList();
        int dashes = words.contains("--") ? words.indexOf("--") : words.size();
        Map<String, Long> counts = words.stream()
                .limit(dashes)
                .collect(Collectors.groupingBy(KernelCommandLine::identity, Collectors.counting()));
        return IntStream.range(0, words.size())
                .filter(index -> index != dashes)
                .mapToObj(index -> {
                    String[] sides = sides(words.get(index));
                    Optional<String> value = sides.length == 2 ? Optional.of(unquoted(sides[1])) : Optional.empty();
                    return new Parameter(
                            sides[0],
                            value,
                            index < dashes && counts.getOrDefault(identity(words.get(index)), 0L) > 1,
                            index > dashes);
                })
                .toList();
    }

    private static String identity(String word) {
        return sides(word)[0].replace('-', '_');
    }

    private static String[] sides(String word) {
        return unquoted(word).split("(?<=.)=", 2);
    }

    private static String unquoted(String part) {
        return part.startsWith("\"")
                ? part.substring(1, part.length() > 1 && part.endsWith("\"") ? part.length() - 1 : part.length())
                : part;
    }
}
