package org.virtloom.tests.operation;

import java.util.List;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.text.Words;

/** Starting, stopping and saving machines, and what their agents are told. */
final class PowerScenarios {
    private PowerScenarios() {}

    static List<Scenario> all() {
        return List.of(
                Scenario.of(
                        "power: start",
                        bed -> new ChangePower(bed.first().host(), bed.first().define("web"), LifecycleAction.START)),
                running(LifecycleAction.PAUSE),
                running(LifecycleAction.FORCE_OFF),
                running(LifecycleAction.SAVE),
                running(LifecycleAction.ENABLE_AUTOSTART),
                running(LifecycleAction.RESET).unknownAt(DomainReset.class));
    }

    private static Scenario running(LifecycleAction action) {
        return Scenario.of(
                "power: " + Words.of(action),
                bed -> new ChangePower(bed.first().host(), bed.first().start("web"), action));
    }
}
