package org.virtloom.tests.window;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.tests.lab.Lab;

/** Every page and dialog in a language that marks its words, and is longer than English. */
@Tag("languages")
@Tag("slow")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class PseudoLanguageTest {
    private static final Path PICTURES = Lab.PROJECT.resolve("tests/target/screenshots/pseudo");
    // Paths, file names and commands are the same in every language, and JavaFX names the keys of a shortcut itself.
    private static final String NEVER_TRANSLATED = "(virsh|mkdir) .*|\\S*(/|\\.\\w)\\S*|(Ctrl|Alt|Shift)\\+\\S+";
    private static final Pattern WORD = Pattern.compile("\\b\\p{L}\\p{Ll}{2,}\\b");
    private static final Pattern LITERAL = Pattern.compile("\"((?:\\\\.|[^\"\\\\\\n])*)\"");

    @TempDir
    Path home;

    @AfterEach
    void speakEnglishAgain() {
        CurrentLanguage.set(Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void allWordsAreFromTheBundlesAndHaveRoom(boolean ofMachines) throws IOException {
        CurrentLanguage.set(Optional.of(PseudoLanguage.LANGUAGE));
        try (App app = Tour.startDemo(home)) {
            Camera camera = new Camera(app);
            Tour tour = new Tour(app, camera, place -> {
                if (camera.inspect(place)) {
                    camera.take(PICTURES.resolve(place + ".png"));
                }
            });
            if (ofMachines) {
                tour.ofMachines();
            } else {
                tour.ofHosts();
            }
            Set<String> inCode = wordsInCode();
            SoftAssertions.assertSoftly(softly -> {
                softly.assertThat(camera.words)
                        .filteredOn(text -> text.contains("‹"))
                        .hasSizeGreaterThan(200);
                softly.assertThat(camera.words.stream()
                                .filter(text -> wordsOf(PseudoLanguage.unmarked(text)
                                                .replace(Offered.NONSENSE, "")
                                                .replaceAll(NEVER_TRANSLATED, ""))
                                        .anyMatch(inCode::contains)))
                        .as("texts with words that are written in the code")
                        .isEmpty();
                softly.assertThat(camera.clipped)
                        .as("cut short; see " + PICTURES)
                        .isEmpty();
            });
        }
    }

    /** The words in string literals of the ui and model modules, except those that are also in the demo's data. */
    private static Set<String> wordsInCode() throws IOException {
        Set<String> words = new HashSet<>();
        for (String module : List.of("ui", "model")) {
            for (String source : read(module + "/src/main/java")) {
                LITERAL.matcher(source)
                        .results()
                        .map(found -> found.group(1))
                        .filter(text -> text.matches("\\p{Lu}\\p{Ll}.*|.*\\p{Ll} \\p{Ll}.*"))
                        .flatMap(PseudoLanguageTest::wordsOf)
                        .forEach(words::add);
            }
        }
        for (String data : List.of(
                "assets/src/main/resources/org/virtloom/assets/hosts", "model/src/main/java/org/virtloom/model/os")) {
            read(data).stream().flatMap(PseudoLanguageTest::wordsOf).forEach(words::remove);
        }
        return words;
    }

    private static Stream<String> wordsOf(String text) {
        return WORD.matcher(text).results().map(MatchResult::group);
    }

    private static List<String> read(String folder) throws IOException {
        List<String> contents = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Lab.PROJECT.resolve(folder))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.add(Files.readString(file));
            }
        }
        return contents;
    }
}
