package org.virtloom.model.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.InputException;

@Tag("guest")
class SshKeyTest {
    private static final String KEY =
            "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";

    @Test
    void optionsCommentsAndRepeatsAreUnderstood() throws InputException {
        assertThat(SshKey.parseAll(
                        "# mine\r\n\r\n" + KEY + "\n" + KEY + "\nfrom=\"10.0.0.1\",no-pty " + KEY + " at work "))
                .map(SshKey::name)
                .containsExactly("ssh-ed25519", "at work");
    }

    @Test
    void aKeyThatIsCutOffAnywhereIsRefusedWithItsLine() {
        for (int length = 1; length < KEY.length(); length++) {
            String text = KEY + "\n" + KEY.substring(0, length);
            assertThatThrownBy(() -> SshKey.parseAll(text)).hasMessageContaining("Line 2");
        }
    }
}
