package org.virtloom.model.search;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.model.text.Words;

/** A search query. Every word must match, in any field or in a named one. A word with a minus sign must not match. */
public record Query(List<Term> terms) {
    public static final Query ALL = new Query(List.of());

    /** What can be searched. */
    public enum Field {
        NAME,
        TITLE,
        TAG,
        UUID,
        MAC,
        IP,
        DISK,
        HOST,
        STATE;

        private boolean isCategory() {
            return this == TAG || this == HOST || this == STATE;
        }
    }

    /** Gives a machine's texts. */
    public interface Subject {
        List<String> values(Field field);
    }

    /** Whether a word must match a part, the start or the whole of a value. */
    public enum Extent {
        PART,
        START,
        WHOLE
    }

    /** One word, in lower case. */
    public record Term(List<Field> fields, String word, Extent extent, boolean negated) {
        private boolean holds(Subject subject) {
            for (Field field : fields) {
                for (String value : subject.values(field)) {
                    if (isIn(value.toLowerCase(Locale.ROOT))) {
                        return !negated;
                    }
                }
            }
            return negated;
        }

        private boolean isIn(String value) {
            return switch (extent) {
                case PART -> value.contains(word);
                case START -> value.startsWith(word);
                case WHOLE -> value.equals(word);
            };
        }
    }

    private static final List<Field> ANYWHERE =
            List.of(Field.NAME, Field.TITLE, Field.TAG, Field.UUID, Field.MAC, Field.IP, Field.DISK);
    private static final Pattern TERM = Pattern.compile(
            "(-(?=\\S))?(?:(name|title|tag|uuid|mac|ip|disk|host|state):)?(?:\"([^\"]*)\"?|(\\S*))\\s*");
    private static final Pattern ADDRESS = Pattern.compile("\\d+\\.[\\d.]*|\\p{XDigit}{3,4}:[\\p{XDigit}:]*");

    /**
     * {@code exists} says whether a tag, host or state has exactly this name. If so, {@code tag:prod} does not match
     * "production".
     */
    public static Query parse(String text, BiPredicate<Field, String> exists) {
        return new Query(TERM.matcher(text.strip().toLowerCase(Locale.ROOT))
                .results()
                .flatMap(found -> {
                    Optional<Field> field =
                            Optional.ofNullable(found.group(2)).flatMap(name -> Words.constant(Field.class, name));
                    String word = requireNonNullElse(found.group(3), found.group(4));
                    Extent extent = field.filter(Field::isCategory)
                            .map(named -> exists.test(named, word) ? Extent.WHOLE : Extent.START)
                            .orElse(Extent.PART);
                    return word.isEmpty()
                            ? Stream.empty()
                            : Stream.of(new Term(
                                    field.map(List::of).orElse(ANYWHERE), word, extent, found.group(1) != null));
                })
                .toList());
    }

    public boolean matches(Subject subject) {
        for (Term term : terms) {
            if (!term.holds(subject)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a text uses no search syntax, so that it can be the name of a single machine. */
    public static boolean isPlainWord(String text) {
        return TERM.matcher(text.strip().toLowerCase(Locale.ROOT))
                .results()
                .filter(found -> !found.group().isEmpty())
                .allMatch(found -> found.start() == 0
                        && found.group(1) == null
                        && found.group(2) == null
                        && found.group(3) == null);
    }

    /** Whether a field is named without a word. A search ignores such a term. */
    public static boolean hasEmptyTerm(String text) {
        return TERM.matcher(text.strip().toLowerCase(Locale.ROOT))
                .results()
                .anyMatch(found -> !found.group().isEmpty()
                        && requireNonNullElse(found.group(3), found.group(4)).isEmpty());
    }

    /** Reading addresses needs extra calls, so they are read only if the search may be for an address. */
    public boolean needsAddresses() {
        return terms.stream()
                .anyMatch(term -> term.fields.equals(List.of(Field.IP))
                        || (term.fields.contains(Field.IP)
                                && ADDRESS.matcher(term.word).matches()));
    }
}
