package org.virtloom.connection.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.text.Failure;

@Tag("wire")
class FailureTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            55 | Requested operation is not valid: domain is not running | Domain is not running.
            42 | Domain not found: no domain with matching uuid          | The virtual machine no longer exists on this host.
            1  | internal error: process exited: qemu-kvm: warning: old~2026-01-01T00:00:00Z qemu-system-x86_64: -blockdev {"a":{"b":1}}: Failed to get "write" lock~Is it in use? | QEMU stopped: Failed to get "write" lock
            """)
    void theCauseComesFirstAndLibvirtsWordsAreKept(int code, String message, String cause) {
        Failure failure = Failures.of(new CompletionException(new LibvirtException(code, message.replace('~', '\n'))));
        assertThat(failure.cause().toString()).isEqualTo(cause);
        assertThat(failure.detail()).endsWith(message.replace('~', '\n'));
    }
}
