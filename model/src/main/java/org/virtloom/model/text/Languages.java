package org.virtloom.model.text;

import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Stream;

/** The languages that Virtloom has, and which of them a user wants. */
public final class Languages {
    private static final String NAME = ".name";

    private Languages() {}

    /** English first, and the translations by their tags. */
    public static List<Language> all() {
        Properties list = Language.read("/org/virtloom/assets/languages");
        return Stream.concat(
                        Stream.of(Language.ENGLISH),
                        list.stringPropertyNames().stream()
                                .filter(key -> key.endsWith(NAME))
                                .map(key -> key.substring(0, key.length() - NAME.length()))
                                .sorted()
                                .map(tag -> new Language(
                                        Locale.forLanguageTag(tag),
                                        list.getProperty(tag + NAME),
                                        list.getProperty(tag + ".plural", ""),
                                        bundle -> Language.read(Language.FOLDER + tag + "/" + bundle))))
                .toList();
    }

    /**
     * The first available language among the preference, those in {@code LANGUAGE}, and the system's; or else English.
     *
     * @param preference a language's tag, or empty
     * @param variable the value of {@code LANGUAGE}, such as {@code de_AT:en}, or empty
     */
    public static Language wanted(String preference, String variable, Locale system) {
        List<Language> all = all();
        return Stream.of(Stream.of(preference), Stream.of(variable.split(":", -1)), Stream.of(system.toLanguageTag()))
                .flatMap(Function.identity())
                .map(name -> Locale.forLanguageTag(
                        name.strip().replaceFirst("[.@].*", "").replace('_', '-')))
                .flatMap(locale -> Stream.of(locale.toLanguageTag(), locale.getLanguage()))
                .flatMap(tag -> all.stream()
                        .filter(language -> language.locale().toLanguageTag().equals(tag)))
                .findFirst()
                .orElse(Language.ENGLISH);
    }
}
