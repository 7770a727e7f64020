package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Corpus;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.window.App;
import org.virtloom.ui.cli.RootCommand;
import org.virtloom.ui.cli.Terminal;

@Tag("cli")
class CommandLineTest {
    @TempDir
    Path home;

    @Test
    void aliasesArePrintedInFileOrderWithMessagesApart() throws IOException {
        App.writeConfig(
                home,
                "uri_aliases = [\"z=test:///default\",\n\"bad name=x:///\",\n\"a=qemu+ssh://hail.invalid/system\"]");
        Commands.Result result = run("aliases");
        assertThat(result.status()).isZero();
        assertThat(result.out()).isEqualTo("z\ttest:///default\na\tqemu+ssh://hail.invalid/system\n");
        assertThat(result.err())
                .startsWith(home + "/.config/libvirt/libvirt.conf:2: ")
                .hasLineCount(1);
    }

    @Test
    void listGivesVirshsWordsAsTextOrJson() throws IOException {
        App.writeConfig(
                home,
                "uri_aliases = [\"all=test://" + Lab.PROJECT.resolve("tests/src/test/resources/every-state.xml")
                        + "\"]\nuri_default = \"all\"");
        assertThat(run("list").out())
                .startsWith("-dash\t00000000-0000-4000-8000-000000000003\tshut off\n")
                .contains("\tpmsuspended\n");
        JsonArray domains =
                JsonParser.parseString(run("list", "--json", "-c", "all").out()).getAsJsonArray();
        assertThat(domains)
                .hasSize(7)
                .contains(
                        JsonParser.parseString(
                                "{name: 'a&b <i>', uuid: '00000000-0000-4000-8000-000000000002', state: 'paused', host: 'all', tags: []}"));
        assertThat(run("-c", "test:///default", "list").out()).startsWith("test\t");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            list                                     | 1 | No libvirt daemon was found
            list -c nosuch                           | 1 | neither a libvirt URI nor an alias
            list -c qemu:///system                   | 1 | No libvirt daemon is running here
            list -c qemu://hail.invalid/system       | 1 | There is no CA certificate
            aliases --config /nonexistent/a.conf     | 1 | /nonexistent/a.conf: no such file
            --demo --fork --no-fork                  | 1 | Commands such as "virtloom list" need none
            -c test:///default --show-domain -cache  | 1 | There is no display
            --frobnicate                             | 2 | Unknown option
            --tab overview                           | 2 | goes with --show-domain
            --show-domain a --tab nosuch             | 2 | overview, performance, console, disks
            """)
    void aFailureIsOnePlainLine(String arguments, int status, String cause) {
        Commands.Result result = run(arguments.split(" "));
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(cause).hasLineCount(1);
    }

    @Test
    void helpNamesEveryFlagAndCommand() {
        assertThat(run("--help").out())
                .contains(
                        "--connect",
                        "--demo",
                        "--show-domain-editor",
                        "--show-domain-performance",
                        "--show-domain-console",
                        "--no-fork",
                        "aliases",
                        "Print the name, UUID");
        assertThat(run("list", "--help").out()).contains("Print a JSON array");
    }

    @Test
    @LabTest
    void listAgreesWithVirshOverTcpAndSsh(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "a&b <i>");
                LabSsh ssh = new LabSsh(host)) {
            guest.virsh("start", "--paused");
            for (String uri : List.of(host.tcpUri(), ssh.netcatUri())) {
                assertThat(run("list", "-c", uri).out())
                        .isEqualTo("a&b <i>\t" + guest.uuid() + "\t" + guest.virsh("domstate") + "\n");
            }
        }
    }

    @Test
    @LabTest(needsRoot = true)
    void listNeedsOnlyOneOfTheTwoSockets() throws IOException {
        try (LabHost host = LabHost.startPrivileged()) {
            Path sockets = Files.createDirectories(home.resolve("var/run/libvirt"));
            host.define(
                    "<domain type='qemu'><name>seen</name><memory>65536</memory><os><type>hvm</type></os></domain>");
            for (String name : List.of("libvirt-sock-ro", "libvirt-sock")) {
                Path only = Files.createSymbolicLink(
                        sockets.resolve(name), host.socket().resolveSibling(name));
                assertThat(run("list", "-c", "qemu:///system").out()).as(name).startsWith("seen\t");
                Files.delete(only);
            }
        }
    }

    @Test
    void aFaultDoesNotPointToALogThatIsNotKept() {
        PrintWriter broken = new PrintWriter(new StringWriter()) {
            @Override
            public void println(String line) {
                throw new IllegalStateException("broken");
            }
        };
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(broken, new PrintWriter(err, true), false);
        assertThat(RootCommand.execute(Drivers.environment(home, Map.of()), terminal, "list", "-c", "test:///default"))
                .isOne();
        assertThat(err.toString()).contains("Something went wrong", "--debug").doesNotContain("log");
    }

    @ParameterizedTest
    @LabTest
    @ValueSource(
            strings = {
                "uri_aliases = ['a=test:///default', 'a=x:///']",
                "n=[1,[-2]];uri_aliases=[\r\"\"\"a=test:///default\"\"\",\r]#c",
                "uri_aliases = [\"a=test:///default\" # c\n]",
                "\uFEFFuri_aliases = ['a=test:///default']",
                "uri_aliases = ['a=test:///default ']",
                "uri_aliases = ['x', 'a=test:///default']",
                "uri_aliases = ['a=test:///default', 1]",
                "uri_aliases = 'a=test:///default'"
            })
    void weWarnOfVirshExactlyWhenVirshFails(String text, LabHost host) {
        Path file = host.write("config/libvirt/libvirt.conf", text);
        try {
            Commands.Result ours = run("aliases", "--config", file.toString());
            assertThat(ours.out()).isEqualTo("a\ttest:///default\n");
            assertThat(ours.err().contains("virsh"))
                    .isEqualTo(Commands.run(host.asOwner(List.of("virsh", "-c", "a", "uri")))
                                    .status()
                            != 0);
        } finally {
            host.write("config/libvirt/libvirt.conf", "");
        }
    }

    @TestFactory
    Stream<DynamicTest> theCorpusGivesItsExpectedResults() throws IOException {
        Optional<Path> table = Corpus.files("libvirt-conf").stream()
                .filter(file -> file.endsWith("expected.tsv"))
                .findFirst();
        List<String> rows = table.isPresent() ? Files.readAllLines(table.get()) : List.of();
        return rows.stream()
                .skip(1)
                .map(row -> row.split("\t", -1))
                .map(expected -> DynamicTest.dynamicTest(expected[0], () -> {
                    Path file = table.orElseThrow().resolveSibling(expected[0]);
                    Commands.Result result = run("aliases", "--config", file.toString());
                    assertThat(result.status()).isEqualTo(Integer.parseInt(expected[1]));
                    assertThat(result.out()
                                    .replace('\t', '=')
                                    .replace('\n', ' ')
                                    .strip())
                            .isEqualTo(expected[2]);
                    assertThat(result.err())
                            .matches(
                                    expected[3].isEmpty()
                                            ? ""
                                            : Pattern.quote(file + ":") + expected[3].replace("any", "\\d+")
                                                    + ": .+\n");
                }));
    }

    private Commands.Result run(String... arguments) {
        return Cli.run(home, arguments);
    }
}
