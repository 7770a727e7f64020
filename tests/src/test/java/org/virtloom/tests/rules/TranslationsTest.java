package org.virtloom.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.virtloom.model.text.Language;
import org.virtloom.model.text.Languages;
import org.virtloom.tests.lab.Lab;

/** A translation may lack messages, but those that it has must fit the English ones. */
@Tag("languages")
class TranslationsTest {
    private static final Path FOLDER = Lab.PROJECT.resolve("assets/src/main/resources/org/virtloom/assets/messages");
    private static final Pattern PLACEHOLDER = Pattern.compile("%(?:(\\d)\\$)?(,?[sd])|%[%n]|(%)");
    private static final String FORM = "\\.(zero|one|two|few|many|other)$";

    static Stream<String> tags() {
        return Languages.all().stream().map(language -> language.locale().toLanguageTag());
    }

    @Test
    void eachFolderIsAListedLanguage() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            assertThat(files.filter(Files::isDirectory)
                            .map(folder -> folder.getFileName().toString()))
                    .containsExactlyInAnyOrderElementsOf(tags().skip(1).toList());
        }
    }

    @ParameterizedTest
    @MethodSource("tags")
    void eachMessageHasTheArgumentsOfItsEnglishOne(String tag) throws IOException {
        Language language = Languages.wanted(tag, "", Locale.ROOT);
        SoftAssertions softly = new SoftAssertions();
        for (String name : bundles(tag)) {
            Properties english = Language.ENGLISH.bundle(name);
            Properties bundle = language.bundle(name);
            for (String key : bundle.stringPropertyNames()) {
                String stem = key.replaceFirst(FORM, "");
                String original =
                        english.getProperty(stem, english.getProperty(stem + ".other", english.getProperty(key, "")));
                String text = bundle.getProperty(key);
                softly.assertThat(original).as("the English of " + key).isNotEmpty();
                if (key.equals(stem) || key.endsWith(".other")) {
                    softly.assertThat(arguments(text)).as(key).isEqualTo(arguments(original));
                } else {
                    // A plural form for one specific number need not contain the number.
                    softly.assertThat(arguments(text)).as(key).isSubsetOf(arguments(original));
                }
                if (!key.equals(stem)) {
                    language.plurals()
                            .forms()
                            .forEach(form -> softly.assertThat(bundle).as(key).containsKey(stem + "." + form));
                }
            }
        }
        softly.assertAll();
    }

    /** Fails where a text with several arguments does not number them, or has a stray percent sign. */
    private static Set<String> arguments(String text) {
        List<MatchResult> found = PLACEHOLDER.matcher(text).results().toList();
        assertThat(found).as(text).allMatch(each -> each.group(3) == null);
        List<MatchResult> arguments =
                found.stream().filter(each -> each.group(2) != null).toList();
        assertThat(arguments.size() < 2 || arguments.stream().allMatch(each -> each.group(1) != null))
                .as("the arguments are numbered in: " + text)
                .isTrue();
        return arguments.stream()
                .map(each -> Objects.toString(each.group(1), "1") + each.group(2))
                .collect(Collectors.toSet());
    }

    private static List<String> bundles(String tag) throws IOException {
        try (Stream<Path> files = Files.list(tag.equals("en") ? FOLDER : FOLDER.resolve(tag))) {
            return files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString().replace(".properties", ""))
                    .filter(name -> !name.equals("help"))
                    .toList();
        }
    }
}
