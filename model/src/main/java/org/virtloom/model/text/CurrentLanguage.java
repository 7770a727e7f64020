package org.virtloom.model.text;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The language in which texts are formatted. Until the window has chosen one, the output is meant for scripts: in
 * English, and with the same number format on every computer.
 */
public final class CurrentLanguage {
    private static final ThreadLocal<Boolean> FOR_SCRIPTS = ThreadLocal.withInitial(() -> false);
    private static volatile Optional<Language> chosen = Optional.empty();

    private CurrentLanguage() {}

    /** Empty switches back to the output for scripts. */
    public static void set(Optional<Language> language) {
        chosen = language;
    }

    public static Language get() {
        return forPeople().orElse(Language.ENGLISH);
    }

    /** How numbers are written. In the window that follows the system's region, whatever the language. */
    public static Locale formats() {
        return forPeople().isPresent() ? Locale.getDefault(Locale.Category.FORMAT) : Locale.US;
    }

    /** Produces something that a program may read, such as a CSV file, in English and with the fixed number format. */
    public static <T> T forScripts(Supplier<T> make) {
        boolean before = FOR_SCRIPTS.get();
        FOR_SCRIPTS.set(true);
        try {
            return make.get();
        } finally {
            FOR_SCRIPTS.set(before);
        }
    }

    private static Optional<Language> forPeople() {
        return FOR_SCRIPTS.get() ? Optional.empty() : chosen;
    }
}
