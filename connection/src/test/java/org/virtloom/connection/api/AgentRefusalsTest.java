package org.virtloom.connection.api;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.text.Failure;

@Tag("guest")
class AgentRefusalsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            86  | false | does not answer | Guest agent is not responding
            112 | false | does not answer | guest agent command timed out: Guest agent disappeared while executing command
            1   | true  | turned off      | Befehl »guest-fstrim«: Command guest-fstrim has been disabled
            113 | true  | turned off      | Befehl »guest-fstrim«: Command guest-fstrim has been disabled
            113 | false | Thaw them       | Command guest-fstrim has been disabled: the agent is in frozen state
            113 | true  | kind of suspend    | 'guest-suspend-disk': the requested suspend mode is not supported by the guest
            """)
    void oldAndNewCodesMeanTheSame(int code, boolean ofOneCommand, String words, String message) {
        LibvirtException refused = new LibvirtException(code, message);
        assertThat(AgentRefusals.isOfOneCommand(refused)).isEqualTo(ofOneCommand);
        Failure failure = AgentRefusals.explained(failedFuture(refused))
                .handle((none, thrown) -> Failures.of(thrown))
                .join();
        assertThat(failure.cause().toString()).contains(words);
    }
}
