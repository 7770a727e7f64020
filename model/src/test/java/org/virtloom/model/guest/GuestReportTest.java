package org.virtloom.model.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.text.InputException;

@Tag("guest")
class GuestReportTest {
    @Test
    void whatAnOldAgentLeavesOutIsAbsentRatherThanZero() {
        GuestReport report = GuestReport.of(
                new TypedParams(Map.of(
                        "os.name", new TypedValue.Text("Microsoft Windows"),
                        "fs.count", new TypedValue.Uint32(-1),
                        "fs.0.mountpoint", new TypedValue.Text("C:\\"))),
                Optional.empty());
        assertThat(report.system()).isEqualTo("Microsoft Windows");
        assertThat(report.users()).isEmpty();
        assertThat(report.fileSystems().orElseThrow())
                .singleElement()
                .satisfies(system -> assertThat(system.usedShare()).isNaN());
    }

    @Test
    void separatorsCannotNameAnotherAccount() {
        assertThatThrownBy(() -> GuestAccount.checkUser("root:x")).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> GuestAccount.checkPassword("a\nroot:b")).isInstanceOf(InputException.class);
    }
}
