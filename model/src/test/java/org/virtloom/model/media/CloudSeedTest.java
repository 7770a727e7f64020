package org.virtloom.model.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.InputException;

class CloudSeedTest {
    @Test
    void textCannotLeaveItsQuotes() {
        assertThat(new CloudSeed("web", "ada", List.of(), "a\"\nruncmd: [x] \\é")
                        .userData()
                        .lines())
                .hasSize(5)
                .last()
                .isEqualTo("  plain_text_passwd: \"a\\U00000022\\U0000000aruncmd: [x] \\U0000005c\\U000000e9\"");
    }

    @Test
    void onlyPublicKeysAreTaken() throws InputException {
        assertThat(CloudSeed.parseKeys("ssh-rsa AAAAB3== me\r\n\r\n sk-ssh-ed25519@openssh.com AAAAGn "))
                .containsExactly("ssh-rsa AAAAB3== me", "sk-ssh-ed25519@openssh.com AAAAGn");
        assertThatThrownBy(() -> CloudSeed.parseKeys("-----BEGIN OPENSSH PRIVATE KEY-----"))
                .hasMessageContaining("private key");
        assertThatThrownBy(() -> CloudSeed.parseKeys("~/.ssh/id_rsa.pub")).hasMessageContaining("one public key");
    }

    @Property(seed = "7")
    void aSuggestedHostNameIsValidOrEmpty(@ForAll String machine) {
        String name = CloudSeed.hostNameFor(machine);
        assertThatCode(() -> CloudSeed.checkHostName(name.isEmpty() ? "a" : name))
                .doesNotThrowAnyException();
    }
}
