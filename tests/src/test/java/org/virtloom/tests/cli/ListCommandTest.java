package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.window.App;

/** {@code list} with several hosts and a search, on the built-in driver. */
@Tag("cli")
class ListCommandTest {
    @TempDir
    Path home;

    @BeforeEach
    void writeHosts() throws IOException {
        Path east = Files.writeString(
                home.resolve("east.xml"),
                "<node>" + machine("web", "prod") + machine("web2", "production") + "</node>");
        Path west = Files.writeString(home.resolve("west.xml"), "<node>" + machine("db 1", "prod") + "</node>");
        App.writeConfig(home, "uri_aliases = [\"east=test://%s\", \"west=test://%s\"]".formatted(east, west));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tag:prod          | web,db 1
            tag:produ         | web2
            web               | web
            we                | web,web2
            db 1              | db 1
            host:west         | db 1
            state:run -tag:prod | web2
            """)
    void aSearchIsAsInTheWindowButAnExactNameMeansOneMachine(String search, String names) {
        Commands.Result result = Cli.run(home, "list", "-c", "east", "-c", "west", search);
        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.out().lines().map(line -> line.split("\t")[0])).containsExactly(names.split(","));
    }

    @Test
    void severalHostsAddAColumnAndOneDoesNot() {
        assertThat(Cli.run(home, "list", "-c", "west").out()).matches("db 1\t[-0-9a-f]{36}\trunning\n");
        assertThat(Cli.run(home, "list", "-c", "west", "-c", "east").out())
                .startsWith("db 1\t")
                .contains("\trunning\twest\n", "\trunning\teast\n");
    }

    @Test
    void jsonHasTheHostAndTheTags() {
        JsonObject web =
                Cli.byName(Cli.run(home, "list", "--json", "-c", "east")).get("web");
        assertThat(web.get("host").getAsString()).isEqualTo("east");
        assertThat(web.get("tags")).isEqualTo(JsonParser.parseString("['prod']"));
    }

    @Test
    void aSearchThatMatchesNothingFails() {
        assertThat(Cli.run(home, "list", "-c", "east", "tag:none"))
                .isEqualTo(new Commands.Result(1, "", "virtloom: No machine matches \"tag:none\".\n"));
    }

    @Test
    void aHostThatIsDownIsNamedAndDoesNotHideTheOthers() {
        Commands.Result result = Cli.run(home, "list", "-c", "test:///nowhere.xml", "-c", "west");
        assertThat(result.status()).isOne();
        assertThat(result.out()).startsWith("db 1\t");
        assertThat(result.err()).startsWith("virtloom: test:///nowhere.xml: ").hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            we                 | There is no machine named "we"
            state:running tag: | has no word after its colon
            tag:none           | No machine matches
            """)
    void aCommandThatChangesMachinesNeverGuessesWhichAreMeant(String search, String cause) {
        Commands.Result result = Cli.run(home, "snapshot", "-c", "east", search);
        assertThat(result.status()).isOne();
        assertThat(result.err()).contains(cause).hasLineCount(1);
    }

    private static String machine(String name, String tag) {
        return "<domain type='test'><name>%s</name><metadata><v:tags xmlns:v='urn:virtloom:tags:1'><v:tag>%s</v:tag></v:tags></metadata><memory>65536</memory><os><type>hvm</type></os></domain>"
                .formatted(name, tag);
    }
}
