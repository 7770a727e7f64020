package org.virtloom.model.uri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.text.InputException;

@Tag("uri")
class LibvirtUriTest {
    @Test
    void everyPartIsReadAndDecoded() throws InputException {
        LibvirtUri uri = LibvirtUri.parse(
                " QEMU+SSH://ad%40min@hail.invalid:2222/sys%20tem?keyfile=/k%C3%B6+y&No_Verify=1&x#f\n");
        assertThat(uri)
                .isEqualTo(new LibvirtUri(
                        "qemu",
                        Optional.of(Transport.SSH),
                        "ad@min",
                        "hail.invalid",
                        2222,
                        "/sys tem",
                        List.of(
                                new LibvirtUri.Parameter("keyfile", "/kö+y"),
                                new LibvirtUri.Parameter("No_Verify", "1"),
                                new LibvirtUri.Parameter("x", "")),
                        "f"));
        assertThat(uri.isSet("no_verify")).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            qemu:///system                                   | UNIX | ''           | 0     | qemu:///system
            qemu+unix:///session?socket=/tmp/s               | UNIX | ''           | 0     | qemu:///session
            test:/default                                    | UNIX | ''           | 0     | test:///default
            qemu://hail.invalid/system                       | TLS  | hail.invalid | 0     | qemu:///system
            qemu+tcp://[2001:db8::1]:16509/system            | TCP  | 2001:db8::1  | 16509 | qemu:///system
            qemu+ssh://[fe80::1%25eth0]/system               | SSH  | fe80::1%eth0 | 0     | qemu:///system
            qemu+ssh://my_host.invalid:/system?no_tty=1;a=b  | SSH  | my_host.invalid | 0  | qemu:///system?a=b
            xen+tcp://h.invalid/?name=test:///default        | TCP  | h.invalid    | 0     | test:///default
            remote+tcp://h.invalid/                          | TCP  | h.invalid    | 0     | ''
            test:///my files/größe.xml                       | UNIX | ''           | 0     | test:///my%20files/gr%C3%B6%C3%9Fe.xml
            """)
    void transportAddressAndRemoteName(String text, Transport transport, String host, int port, String remoteName)
            throws InputException {
        LibvirtUri uri = LibvirtUri.parse(text);
        assertThat(List.of(uri.transport(), uri.host(), uri.port(), uri.remoteName()))
                .containsExactly(transport, host, port, remoteName);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hail.invalid                               | is not a libvirt URI
            qemu:system                                | is not a libvirt URI
            qemu+telnet://h.invalid/system             | "telnet" is not a transport
            qemu+ssh://2001:db8::1/system              | IPv6 address in brackets
            qemu+ssh://h.invalid:70000/system          | "70000" is not a port
            qemu+ssh://-oProxyCommand=x/system         | is not a host name
            qemu+ssh://a%20b/system                    | is not a host name
            qemu+ssh://me:secret@h.invalid/system      | cannot contain a password
            qemu+unix://h.invalid/system               | unix transport is local
            qemu:///system?socket=100%                 | two hex digits
            qemu:///system?socket=%ff                  | not UTF-8
            qemu:///system?socket=a%0Ab                | control characters
            qemu:///system?mode=modular                | auto, direct, legacy
            """)
    void mistakesAreNamed(String text, String cause) {
        assertThatThrownBy(() -> LibvirtUri.parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("secret");
    }

    @Test
    void onlyAPlainTestUriIsBuiltIn() throws InputException {
        assertThat(LibvirtUri.parse("test:///default").isBuiltIn()).isTrue();
        assertThat(LibvirtUri.parse("test+unix:///default").isBuiltIn()).isFalse();
        assertThat(LibvirtUri.parse("test://h.invalid/default").isBuiltIn()).isFalse();
    }
}
