package org.virtloom.tests.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.connection.calls.AuthList;
import org.virtloom.connection.calls.AuthPolkit;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Frame;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.Programs;

/** Runs the whole program against malformed peers and files, with a 128 MiB heap. */
@Tag("faults")
class BadInputTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource({
        "485454502f312e3120343030, does not speak",
        "7fffffff, does not speak",
        "00000008, does not speak",
        "01ffffff20008086000000010000004200000001, closed the connection"
    })
    void aPeerThatIsNoDaemonGetsOneLine(String hex, String words) throws IOException {
        try (ScriptedDaemon peer = new ScriptedDaemon((call, out) -> {
            out.write(HexFormat.of().parseHex(hex));
            out.close();
        })) {
            assertOneLine(words, "list", "-c", peer.uri());
        }
    }

    @Test
    void aSilentPeerIsGivenUpOverTcpAndTls() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            Stream.of("tcp", "tls")
                    .map(transport -> Drivers.connect(
                            "qemu+%s://127.0.0.1:%d/system?no_verify=1".formatted(transport, silent.getLocalPort()),
                            false))
                    .toList()
                    .forEach(attempt ->
                            assertThat(failureOf(attempt)).hasMessageContaining("did not answer within 18 seconds"));
        }
    }

    @Test
    void polkitIsAskedAndItsRefusalIsExplained() throws IOException {
        try (ScriptedDaemon peer = new ScriptedDaemon((call, out) -> {
            boolean asksForMethods = call.header().procedure() == new AuthList().procedure();
            assertThat(asksForMethods || call.header().procedure() == new AuthPolkit().procedure())
                    .isTrue();
            ScriptedDaemon.reply(
                    call,
                    asksForMethods ? Frame.STATUS_OK : Frame.STATUS_ERROR,
                    HexFormat.of().parseHex(asksForMethods ? "0000000100000002" : "0000005e0000000000000000"),
                    out);
        })) {
            assertThat(failureOf(Drivers.connect(peer.uri(), false)))
                    .hasMessageContaining("Join the libvirt group")
                    .matches(ConnectionException::needsUser);
        }
    }

    @Test
    void filesBeyondTheLimitsAreRefused() throws IOException {
        Path huge = home.resolve("huge");
        try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
            file.setLength(3L << 30);
        }
        assertOneLine("limit of 32 MiB", "list", "-c", "test://" + huge);
        assertOneLine("limit of 10 MiB", "aliases", "--config", huge.toString());
        assertOneLine(
                "256",
                "list",
                "-c",
                "test://" + Files.writeString(home.resolve("deep.xml"), "<node>" + "<a>".repeat(100_000)));
        assertOneLine(
                "tags",
                "list",
                "-c",
                "test://"
                        + Files.writeString(home.resolve("wide.xml"), "<node>" + "<a/>".repeat(7_000_000) + "</node>"));
        assertOneLine(
                "DOCTYPE",
                "list",
                "-c",
                "test://"
                        + Files.writeString(
                                home.resolve("bomb.xml"), "<!DOCTYPE node [<!ENTITY a 'aaaa'>]><node>&a;</node>"));
    }

    @Test
    void filesWithinTheSizeLimitsAreReadOrRefusedInWords() throws IOException {
        IntFunction<String> machines = count -> IntStream.range(0, count)
                .mapToObj(index -> """
                        <domain type='test'><name>vm-%1$d</name><memory unit='GiB'>1</memory><os><type arch='i686'>hvm</type></os>
                          <devices><disk type='file' device='disk'><source file='/images/%1$d'/><target dev='vda' bus='virtio'/></disk></devices>
                        </domain>""".formatted(index))
                .collect(Collectors.joining("\n", "<node>", "</node>"));
        Path host = home.resolve("host.xml");
        assertOneLine(
                "memory that Java may use", "list", "-c", "test://" + Files.writeString(host, machines.apply(20_000)));
        assertThat(run("list", "-c", "test://" + Files.writeString(host, machines.apply(7_000)))
                        .out())
                .hasLineCount(7_000);
        assertOneLine(
                "memory that Java may use",
                "list",
                "-c",
                "test://" + Files.writeString(host, "<node>" + "€".repeat(10_000_000) + "</node>"));
        Files.writeString(
                home.resolve("part.xml"), "<network><name>n</name>" + "<a b=''/>".repeat(50_000) + "</network>");
        assertOneLine(
                "memory that Java may use",
                "list",
                "-c",
                "test://" + Files.writeString(host, "<node>" + "<network file='part.xml'/>".repeat(99) + "</node>"));

        Path config = home.resolve("libvirt.conf");
        for (String many : List.of("uri_aliases=[" + "'',".repeat(3_000_000) + "]", "a=1\n".repeat(2_500_000))) {
            assertOneLine(
                    "20,000 values",
                    "aliases",
                    "--config",
                    Files.writeString(config, many).toString());
        }
        assertOneLine(
                "65,536 characters",
                "aliases",
                "--config",
                Files.writeString(config, "uri_default='" + "x".repeat(10_000_000) + "'")
                        .toString());
        Files.writeString(
                config,
                IntStream.range(0, 19_000)
                        .mapToObj(index -> "'h" + index + "=test:///default'")
                        .collect(Collectors.joining(",", "uri_aliases=[", "]")));
        assertThat(run("aliases", "--config", config.toString()).out()).hasLineCount(19_000);
    }

    @Test
    void mutatedHostFilesAndConfigsLoadOrAreRefusedInWords() throws IOException {
        byte[] hostFile = Files.readAllBytes(Lab.PROJECT.resolve("tests/src/test/resources/every-state.xml"));
        byte[] config =
                "# hosts\nuri_aliases = [\n \"a=qemu+ssh://me@[::1]:22/system?keyfile=%41\",\n 'b=test:///default' ]\nuri_default = \"a\"\nremote_mode = \"auto\"\n"
                        .getBytes(UTF_8);
        Random random = new Random(8);
        int loaded = 0;
        for (int round = 0; round < 300; round++) {
            Path file = Files.write(home.resolve("host.xml"), Mutations.ofText(hostFile, random));
            try (Driver driver = Drivers.open("test://" + file)) {
                loaded += Drivers.domainNames(driver).isEmpty() ? 0 : 1;
            } catch (CompletionException refused) {
                assertThat(refused.getCause())
                        .as("round %d", round)
                        .isInstanceOf(ConnectionException.class)
                        .hasMessageContaining("host.xml");
            }
            ClientConfig read = ClientConfig.parse(home.resolve("libvirt.conf"), Mutations.ofText(config, random));
            assertThat(read.messages()).allMatch(message -> message.toString().contains("libvirt.conf:"));
        }
        assertThat(loaded).isBetween(10, 290);
    }

    private void assertOneLine(String words, String... arguments) {
        Commands.Result result = run(arguments);
        assertThat(result.err().lines()).singleElement().asString().contains(words);
        assertThat(result.status()).isEqualTo(1);
    }

    private Commands.Result run(String... arguments) {
        return Commands.run(Programs.virtloom(home, arguments));
    }
}
