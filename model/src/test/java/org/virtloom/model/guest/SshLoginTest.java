package org.virtloom.model.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.network.Ip;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;

@Tag("guest")
class SshLoginTest {
    private static final Ip GUEST = Ip.read("192.0.2.7").orElseThrow();

    @ParameterizedTest
    @CsvSource({
        "qemu+ssh://admin@hail.invalid:2222/system, admin@hail.invalid:2222",
        "qemu+tls://admin@hail.invalid:16514/system, hail.invalid",
        "qemu+ssh://[2001:db8::1]/system, [2001:db8::1]",
        "qemu+ssh://localhost:2201/system, localhost:2201"
    })
    void aRemoteHostIsGoneThrough(String uri, String jump) throws InputException {
        SshLogin login =
                SshLogin.of(GUEST, "root", Optional.of(LibvirtUri.parse(uri)).filter(SshLogin::isRemote));
        assertThat(login.command()).containsExactly("ssh", "-J", jump, "-l", "root", "192.0.2.7");
        assertThat(login.link()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"qemu:///system", "qemu+tcp://127.0.0.1:16509/system", "qemu+ssh://localhost/system"})
    void thisComputerIsNot(String uri) throws InputException {
        assertThat(SshLogin.isRemote(LibvirtUri.parse(uri))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-v", "two words", "a;b", "a,b"})
    void aUserNameIsOnlyAName(String user) {
        assertThatThrownBy(() -> SshLogin.of(GUEST, user, Optional.empty())).hasMessageContaining("as a user name");
    }

    @Test
    void onlyAddressesThatLeadToTheGuestAreOffered() throws InputException {
        List<Ip> usable = SshLogin.usable(
                Stream.of("fe80::1", "2001:db8::7", "127.0.0.1", "-v", "192.0.2.7 x", "192.0.2.7", "::1")
                        .map(address -> new GuestAddress("", address, GuestAddress.Source.AGENT))
                        .toList());
        assertThat(usable).map(Ip::toString).containsExactly("192.0.2.7", "2001:db8::7");
        assertThat(SshLogin.of(usable.get(1), "a@b", Optional.empty()).link()).contains("ssh://a%40b@[2001:db8::7]");
    }
}
