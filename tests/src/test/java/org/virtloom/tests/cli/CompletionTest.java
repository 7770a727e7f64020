package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.cli.RootCommand;
import org.virtloom.ui.cli.manual.ManualFiles;
import picocli.CommandLine;

/** The generated completions in their own shells, and the man page in groff. */
@Tag("manual")
@LabTest
@Timeout(30)
class CompletionTest {

    // zsh completes only on a terminal, so a second zsh is typed into. What would be listed is printed instead.
    private static final String ZSH = """
            zmodload zsh/zpty
            : >offered
            zpty inner zsh -di
            zpty -r inner line '*ready*'
            zpty -w -n inner "$1"$'\\t'
            while zpty -r inner line; do :; done
            cat offered
            """;

    private static final String ZSHRC = """
            fpath=($PWD $fpath)
            autoload compinit && compinit -u -D
            compadd() {
              local -a matches
              (( ${@[(I)-[ODA]]} )) || { builtin compadd -O matches "$@"; print -l -- $matches >>offered; }
              builtin compadd "$@"
            }
            once() { zle expand-or-complete; BUFFER=exit; zle accept-line; }
            zle -N once && bindkey '^I' once
            PS1=ready
            """;

    private static final String BASH = """
            . ./virtloom.bash
            read -ra COMP_WORDS <<<"$1"
            [[ $1 != *' ' ]] || COMP_WORDS+=('')
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _virtloom virtloom "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
            printf '%s\\n' "${COMPREPLY[@]}"
            """;

    @TempDir
    static Path folder;

    /** A command that the generators do not know. */
    @CommandLine.Command(name = "later")
    static final class LaterCommand {
        @CommandLine.Option(
                names = "--onto",
                paramLabel = "URI",
                required = true,
                description = ".Where's it [to]: \"$HOME\"")
        List<String> destinations = List.of();

        @CommandLine.Parameters(paramLabel = "MACHINE", description = "It's [new]: 100%% of a \\ back.")
        String machine = "";
    }

    @BeforeAll
    static void generate() throws IOException {
        ManualFiles.write(RootCommand.definition().addSubcommand("later", new CommandLine(new LaterCommand())), folder);
        Files.writeString(folder.resolve(".zshrc"), ZSHRC);
        Files.writeString(folder.resolve("virtloom"), "#!/bin/sh\nprintf 'hail\\ttest:///a\\nsleet\\ttest:///b\\n'\n");
        Files.setPosixFilePermissions(folder.resolve("virtloom"), PosixFilePermissions.fromString("rwx------"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bash", "zsh", "fish"})
    void aShellOffersCommandsOptionsAndValues(String shell) {
        assertThat(offered(shell, "virtloom l")).containsExactlyInAnyOrder("list", "later");
        assertThat(offered(shell, "virtloom --show-h")).containsExactly("--show-host-summary");
        assertThat(offered(shell, "virtloom list --"))
                .contains("--json", "--connect")
                .doesNotContain("--demo");
        assertThat(offered(shell, "virtloom --show-domain list --tab blo")).containsExactly("block-jobs");
        assertThat(offered(shell, "virtloom --show-domain ")).isEmpty();
        assertThat(offered(shell, "virtloom -c ")).containsExactlyInAnyOrder("hail", "sleet");
        assertThat(offered(shell, "virtloom later web --onto hail --onto s")).containsExactly("sleet");
    }

    @Test
    void theManPageHasEachCommandAndGroffFindsNoFault() {
        Commands.Result page = Commands.run(new ProcessBuilder(
                "groff",
                "-man",
                "-ww",
                "-Tascii",
                "-P-cbou",
                "-rLL=200n",
                folder.resolve("virtloom.1").toString()));

        assertThat(page.err()).isEmpty();
        assertThat(page.out())
                .contains(
                        "virtloom aliases [--config FILE]",
                        "virtloom later --onto URI... MACHINE",
                        "It's [new]: 100% of a \\ back.",
                        ".Where's it [to]: \"$HOME\"",
                        "block-jobs, snapshots",
                        "EXIT STATUS");
    }

    private static List<String> offered(String shell, String line) {
        ProcessBuilder builder = shell.equals("fish")
                ? new ProcessBuilder("fish", "--no-config", "-c", "source virtloom.fish; complete -C $argv[1]", line)
                : new ProcessBuilder(shell, "-c", shell.equals("zsh") ? ZSH : BASH, shell, line);
        builder.environment().keySet().removeIf(name -> name.startsWith("XDG_") || name.equals("ZDOTDIR"));
        builder.environment().put("HOME", folder.toString());
        builder.environment().merge("PATH", folder.toString(), (rest, first) -> first + ":" + rest);
        return Commands.output(builder.directory(folder.toFile()))
                .lines()
                .map(offer -> offer.replaceFirst("\t.*", ""))
                .filter(offer -> !offer.isEmpty())
                .distinct()
                .toList();
    }
}
