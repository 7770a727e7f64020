package org.virtloom.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Programs;

/** The manual, the man page and the completion keep up with what they describe. */
@Tag("manual")
class ManualTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @ValueSource(strings = {"docs/command-line.md", "packaging/linux/virtloom.1", "packaging/linux/completion.bash"})
    void everyOptionIsNamed(String file) throws IOException {
        String help = Stream.of("--help", "aliases --help", "list --help")
                .map(words -> Commands.output(Programs.virtloom(home, words.split(" "))))
                .collect(Collectors.joining());
        assertThat(found("--[a-z-]+", read(file).replace("\\-", "-")))
                .contains("--json")
                .containsAll(found("--[a-z-]+", help));
    }

    @Test
    @LabTest
    void everyCommandOfVirshIsPlacedOnce() throws IOException {
        assertThat(found("(?<=`)[a-z-]+(?=`)", read("docs/virsh.md").replaceAll("(?m)^[^|].*", "")))
                .containsAll(found("(?m)(?<=^    )[a-z-]+", Commands.output("virsh", "help")))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyLinkLeadsToAFileAndTheReadmeToEveryPage() throws IOException {
        List<String> pages = Stream.of(Lab.PROJECT.resolve("docs").toFile().list())
                .filter(name -> name.endsWith(".md"))
                .map(name -> "docs/" + name)
                .toList();
        assertThat(links("README.md")).containsAll(pages);
        for (String page : Stream.concat(Stream.of("README.md"), pages.stream()).toList()) {
            for (String link : links(page)) {
                assertThat(Lab.PROJECT.resolve(page).resolveSibling(link)).exists();
            }
        }
    }

    private static List<String> links(String page) throws IOException {
        return found("(?<=]\\()[\\w./-]+(?=[)#])", read(page));
    }

    private static String read(String file) throws IOException {
        return Files.readString(Lab.PROJECT.resolve(file));
    }

    private static List<String> found(String expression, String text) {
        return Pattern.compile(expression)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
