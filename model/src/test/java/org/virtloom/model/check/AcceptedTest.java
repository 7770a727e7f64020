package org.virtloom.model.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.Text;

class AcceptedTest {
    private static final Finding SEEN = Finding.of("use-unknown", Verdict.WARNING, Text.verbatim("web"));
    private static final Finding NEW = Finding.of("use-unknown", Verdict.WARNING, Text.verbatim("db"));
    private static final Finding BLOCKER = Finding.of("use-unknown", Verdict.BLOCKER, Text.verbatim("web"));

    @Test
    void aFormAcceptsOnlyWhatItShowedAndAScriptAllWithAnId() {
        Checked<String> checked = Checked.of("plan", List.of(SEEN, NEW));
        assertThat(checked.obstacle(Accepted.shown(List.of(SEEN)))).contains(NEW);
        assertThat(checked.obstacle(Accepted.ids(Set.of("other")))).contains(SEEN);
        assertThat(checked.obstacle(Accepted.ids(Set.of("use-unknown")))).isEmpty();
    }

    @Test
    void aBlockerIsNeverAccepted() {
        assertThat(List.of(Accepted.ALL, Accepted.ids(Set.of("use-unknown")), Accepted.shown(List.of(BLOCKER))))
                .allMatch(accepted -> accepted.stops(BLOCKER));
    }
}
