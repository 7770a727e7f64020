package org.virtloom.model.conf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

@Tag("config")
class ClientConfigPropertiesTest {
    @Property(seed = "3")
    void layoutNeverChangesTheAliases(
            @ForAll @Size(max = 6) Set<@AlphaChars @StringLength(min = 1, max = 6) String> names,
            @ForAll Random layout) {
        List<String> spaces = List.of("", " ", "\t", "\n", "\r\n", " \n\n ");
        List<String> quotes = List.of("\"", "'", "\"\"\"");
        StringBuilder text = new StringBuilder("uri_aliases = [");
        for (String name : names) {
            String quote = quotes.get(layout.nextInt(quotes.size()));
            text.append(spaces.get(layout.nextInt(spaces.size())) + quote + name + "=test:///" + name + "?a=#" + quote);
            text.append(spaces.get(layout.nextInt(spaces.size())) + ",");
        }
        ClientConfig config = ClientConfigTest.parse(text + "]");
        assertThat(config.aliases())
                .isEqualTo(names.stream()
                        .map(name -> new Alias(name, "test:///" + name + "?a=#"))
                        .toList());
        assertThat(config.messages()).isEmpty();
    }

    @Property(seed = "4", tries = 2000)
    void anyDamageGivesOnlyWellFormedMessages(
            @ForAll @IntRange(max = 60) int position, @ForAll @Size(max = 4) byte[] junk) {
        byte[] content = "uri_aliases = [\n \"a=test:///default\",\n 'b=qemu:///system'\n]\nuri_default = \"a\"\n"
                .getBytes(UTF_8);
        System.arraycopy(junk, 0, content, position, junk.length);
        assertThat(ClientConfig.parse(Path.of("libvirt.conf"), content).messages())
                .allSatisfy(
                        message -> assertThat(message.toString()).matches("(?s)libvirt.conf:[1-9]\\d*: [^\\r\\n]+"));
    }
}
