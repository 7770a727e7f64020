package org.virtloom.model.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;

/** The messages of one language. Each bundle is read when it is first needed. */
public final class Language {
    static final String FOLDER = "/org/virtloom/assets/messages/";

    public static final Language ENGLISH =
            new Language(Locale.ENGLISH, "English", "one: n = 1", bundle -> read(FOLDER + bundle));

    private final Locale locale;
    private final String name;
    private final PluralRule plurals;
    private final Function<String, Properties> source;
    private final Map<String, Properties> bundles = Collections.synchronizedMap(new HashMap<>());

    /** {@code source} gives a bundle by its name. */
    public Language(Locale locale, String name, String pluralRule, Function<String, Properties> source) {
        this.locale = locale;
        this.name = name;
        this.plurals = new PluralRule(pluralRule);
        this.source = source;
    }

    public Locale locale() {
        return locale;
    }

    /** The language's name in that language. */
    public String name() {
        return name;
    }

    public PluralRule plurals() {
        return plurals;
    }

    public Properties bundle(String bundle) {
        return bundles.computeIfAbsent(bundle, source);
    }

    /** For a message with plural forms, the first argument that is a whole number selects the form. */
    Optional<String> pattern(String key, Object... arguments) {
        Properties bundle = bundle(key.substring(0, key.indexOf('.')));
        String plain = bundle.getProperty(key);
        if (plain != null) {
            return Optional.of(plain);
        }
        String other = bundle.getProperty(key + "." + PluralRule.OTHER);
        for (Object argument : arguments) {
            if (argument instanceof Integer || argument instanceof Long) {
                return Optional.ofNullable(
                        bundle.getProperty(key + "." + plurals.formOf(((Number) argument).longValue()), other));
            }
        }
        return Optional.ofNullable(other);
    }

    /** Empty where there is no such file. */
    static Properties read(String resource) {
        Properties properties = new Properties();
        try (InputStream in = Language.class.getResourceAsStream(resource + ".properties")) {
            if (in != null) {
                properties.load(new InputStreamReader(in, UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return properties;
    }
}
