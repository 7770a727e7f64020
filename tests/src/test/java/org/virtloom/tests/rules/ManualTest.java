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
import org.virtloom.ui.cli.RootCommand;
import org.virtloom.ui.cli.manual.ManualFiles;
import picocli.CommandLine;

/** Checks that the manual, the man page and the completions match the program. */
@Tag("manual")
class ManualTest {
    @TempDir
    Path generated;

    @ParameterizedTest
    @ValueSource(strings = {"docs/command-line.md", "virtloom.1", "virtloom.bash", "_virtloom", "virtloom.fish"})
    void everyCommandAndOptionIsNamed(String file) throws IOException {
        CommandLine root = RootCommand.definition().commandLine();
        ManualFiles.write(root.getCommandSpec(), generated);
        String help = Stream.concat(Stream.of(root), root.getSubcommands().values().stream())
                .map(command -> command.getUsageMessage(CommandLine.Help.Ansi.OFF))
                .collect(Collectors.joining());
        String text = file.startsWith("docs/") ? read(file) : Files.readString(generated.resolve(file));

        assertThat(found("--[a-z-]+", text.replace("\\-", "-").replace(" -l ", " --")))
                .contains("--json")
                .containsAll(found("--[a-z-]+", help));
        assertThat(text.replace("\\-", "-")).contains(root.getSubcommands().keySet());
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
