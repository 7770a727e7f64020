package org.virtloom.model.conf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.RemoteMode;
import org.virtloom.model.uri.RemoteProxy;

@Tag("config")
class ClientConfigTest {
    static final Path FILE = Path.of("libvirt.conf");
    private static final Alias LAB = new Alias("lab", "qemu:///session");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "uri_aliases=['lab=qemu:///session']",
                "uri_aliases = [ \"\"\"lab=qemu:///session\"\"\" , ] # why\r\n",
                "n = -4; nested = [[1], +2]\r# old Mac\ruri_aliases = [\r\t\"lab=qemu:///session\"\r];",
                "text = \"\"\"two\nlines\"\"\"\npath = \"C:\\\"\nuri_aliases = [\"lab=qemu:///session\"]\n\n"
            })
    void whatVirshReadsIsReadWithoutRemark(String text) {
        assertThat(parse(text).aliases()).containsExactly(LAB);
        assertThat(parse(text).messages()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            uri_aliases = [~ # mine~ "lab=qemu:///session"]              | 2 | comment inside a list
            uri_aliases = "lab=qemu:///session"                          | 1 | must be a list
            uri_aliases =\u00a0["lab=qemu:///session"]                   | 1 | non-breaking
            uri_aliases = [~" lab = qemu:///session"]                    | 2 | spaces around
            uri_aliases = ["my lab=x:///",~"lab=qemu:///session"]        | 1 | skipped the alias "my lab"
            uri_aliases = ["lab=qemu:///session",~~"bare"]               | 3 | not of the form name=URI
            uri_aliases = [7, "lab=qemu:///session"]                     | 1 | not a quoted string
            uri_aliases = ["lab=qemu:///session",~"lab=qemu:///system"]  | 2 | already defined
            uri_aliases = ["lab=qemu:///session"]~uri_aliases = []       | 2 | already set on line 1
            uri_aliases = ["lab=qemu:///session"]~Uri_Default = "lab"    | 2 | write uri_default
            uri_aliases = ["lab=qemu:///session"]~remote_mode = "new"    | 2 | auto, direct, legacy
            uri_aliases = ["lab=qemu:///session"]~uri_default = 1        | 2 | must be a quoted string
            """)
    void aSlipGetsOneWarningAndHidesNothing(String text, int line, String cause) {
        ClientConfig config = parse(text.replace('~', '\n'));
        assertThat(config.aliases()).containsExactly(LAB);
        assertThat(config.failure()).isEmpty();
        assertThat(config.messages())
                .singleElement()
                .asString()
                .startsWith("libvirt.conf:" + line + ": ")
                .contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            uri_aliases = [~"a=x:///"~"b=x:///"]  | 3 | comma is missing
            ~uri_aliases = [~"a=x:///",~          | 2 | no closing ]
            uri_default = "x:///~"                | 1 | no closing "
            uri_default = qemu:///system          | 1 | needs double quotes
            uri_default = “qemu:///system”        | 1 | curly quotes
            uri_default "x"                       | 1 | expected =
            uri_default =~"x"                     | 1 | the end of the line
            a = 1 b = 2                           | 1 | expected the end of the line
            [section]                             | 1 | setting's name
            """)
    void aSyntaxErrorNamesItsLineAndCause(String text, int line, String cause) {
        assertThat(parse(text.replace("~", "\r\n")).failure().orElseThrow().toString())
                .startsWith("libvirt.conf:" + line + ": ")
                .contains(cause);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false", "UTF-32LE,true"})
    void otherEncodingsAreReadWithAWarning(String charset, boolean marked) {
        byte[] content = ((marked ? "\uFEFF" : "") + "uri_aliases = [\"lab=qemu:///session\"]")
                .getBytes(Charset.forName(charset));
        ClientConfig config = ClientConfig.parse(FILE, content);
        assertThat(config.aliases()).containsExactly(LAB);
        assertThat(config.messages())
                .singleElement()
                .asString()
                .startsWith("libvirt.conf:1: ")
                .contains("virsh will not read");
    }

    @Test
    void latin1IsHarmlessInACommentAndNeverGuessedAtInAUri() {
        ClientConfig config = ClientConfig.parse(
                FILE,
                "# café\nuri_aliases = [\"a=test:///é\", \"lab=qemu:///session\"]"
                        .getBytes(StandardCharsets.ISO_8859_1));
        assertThat(config.aliases()).containsExactly(LAB);
        assertThat(config.messages())
                .singleElement()
                .asString()
                .startsWith("libvirt.conf:2: ")
                .contains("not UTF-8");
    }

    @Test
    void aliasesAreCaseSensitiveAndDoNotChain() throws InputException {
        ClientConfig config = parse("uri_aliases = [\"lab=qemu:///session\", \"again=lab\"]");
        assertThat(config.resolve("lab")).hasToString("qemu:///session");
        assertThat(config.resolve("qemu:///system")).hasToString("qemu:///system");
        assertThatThrownBy(() -> config.resolve("Lab"))
                .hasMessage("\"Lab\" is neither a libvirt URI nor an alias in libvirt.conf.");
        assertThatThrownBy(() -> config.resolve("again")).hasMessageContaining("does not lead to a usable URI");
        assertThatThrownBy(() -> parse("[").resolve("lab")).hasMessageContaining("libvirt.conf:1: ");
    }

    @Test
    void theVariableOutranksTheDefaultInTheFile() {
        ClientConfig config = parse("uri_default = \"lab\"\nremote_mode = \"direct\"\nremote_proxy = \"netcat\"");
        assertThat(config.defaultTarget(user(FILE, Map.of("LIBVIRT_DEFAULT_URI", ""))))
                .contains("lab");
        assertThat(config.defaultTarget(user(FILE, Map.of("LIBVIRT_DEFAULT_URI", "xen:///"))))
                .contains("xen:///");
        assertThat(config.mode()).isEqualTo(RemoteMode.DIRECT);
        assertThat(config.proxy()).isEqualTo(RemoteProxy.NETCAT);
    }

    @Test
    void theFileIsFoundWhereLibvirtLooks(@TempDir Path home) throws IOException {
        assertThat(ClientConfig.load(user(home, Map.of())).messages()).isEmpty();
        for (String folder : List.of(".libvirt", ".config/libvirt")) {
            Files.writeString(
                    Files.createDirectories(home.resolve(folder)).resolve("libvirt.conf"),
                    "uri_default = '" + folder + "'");
            ClientConfig config = ClientConfig.load(user(home, Map.of()));
            assertThat(config.uriDefault()).contains(folder);
            assertThat(config.messages()).hasSize(folder.equals(".libvirt") ? 1 : 0);
        }
        Map<String, String> moved = Map.of("XDG_CONFIG_HOME", "/elsewhere");
        assertThat(ConfigPlaces.current(user(home, moved))).isEqualTo(Path.of("/elsewhere/libvirt/libvirt.conf"));
        assertThat(ConfigPlaces.current(new Environment(OperatingSystem.UNIX, true, home, Path.of("/"), moved)))
                .isEqualTo(Path.of("/etc/libvirt/libvirt.conf"));
        assertThat(ConfigPlaces.current(
                        new Environment(OperatingSystem.WINDOWS, false, home, home, Map.of("LOCALAPPDATA", "/local"))))
                .isEqualTo(Path.of("/local/libvirt/libvirt.conf"));
        assertThat(ConfigPlaces.current(new Environment(OperatingSystem.MACOS, false, home, home, Map.of())))
                .isEqualTo(home.resolve(".config/libvirt/libvirt.conf"));
        assertThat(ClientConfig.read(home).failure().orElseThrow())
                .hasToString(home + ": this is a folder, not a file");
    }

    @Test
    void endlessNestingIsRefused() {
        assertThat(parse("a = " + "[".repeat(100_000))
                        .failure()
                        .orElseThrow()
                        .cause()
                        .toString())
                .contains("nested");
    }

    private static Environment user(Path home, Map<String, String> variables) {
        return new Environment(OperatingSystem.UNIX, false, home, home, variables);
    }

    static ClientConfig parse(String text) {
        return ClientConfig.parse(FILE, text.getBytes(UTF_8));
    }
}
