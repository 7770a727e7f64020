package org.virtloom.model.uri;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.Chars;
import org.virtloom.model.text.InputException;

@Tag("uri")
class LibvirtUriPropertiesTest {
    @Property(seed = "1")
    void writingAndReadingLosesNothing(@ForAll("uris") LibvirtUri uri) throws InputException {
        assertThat(uri.toString()).matches("[!-~]+");
        assertThat(LibvirtUri.parse(uri.toString())).isEqualTo(uri);
    }

    @Property(seed = "2", tries = 2000)
    void anyTextIsAUriOrAClearError(
            @ForAll @Chars({'a', '1', ':', '/', '@', '[', ']', '%', '?', '&', ';', '=', '#', ' ', 'ö', '-'})
                    String rest) {
        try {
            LibvirtUri uri = LibvirtUri.parse("qemu+ssh://" + rest);
            assertThat(uri.host()).doesNotStartWith("-");
        } catch (InputException e) {
            assertThat(e.getMessage()).endsWith(".");
        }
    }

    @Provide
    Arbitrary<LibvirtUri> uris() {
        Arbitrary<String> text =
                Arbitraries.strings().withChars("ab1 %&;=?#/:@+[]'ö日").ofMaxLength(8);
        Arbitrary<LibvirtUri.Parameter> parameter =
                Combinators.combine(text.map(name -> "p" + name), text).as(LibvirtUri.Parameter::new);
        return Combinators.combine(
                        Arbitraries.of("qemu", "lxc"),
                        Arbitraries.of(Transport.SSH, Transport.TCP, Transport.TLS)
                                .optional(),
                        text,
                        Arbitraries.of("a.invalid", "192.0.2.1", "2001:db8::1", "fe80::1%eth0", "größe.invalid"),
                        Arbitraries.integers().between(0, 65_535),
                        text.map(path -> "/" + path),
                        parameter.list().ofMaxSize(3),
                        text)
                .as(LibvirtUri::new);
    }
}
