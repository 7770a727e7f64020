package org.virtloom.ui.fleet;

import java.util.Map;
import java.util.stream.Collectors;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;

/**
 * A domain's state in the window's words.
 *
 * @param reason empty when it would add nothing
 */
public record StateText(Look look, String state, String reason) {
    /** The few ways in which states are drawn. */
    public enum Look {
        RUNNING(Tone.GOOD),
        PAUSED(Tone.WARNING),
        ASLEEP(Tone.WARNING),
        SAVED(Tone.ACCENT),
        OFF(Tone.NEUTRAL),
        TROUBLE(Tone.BAD),
        STALE(Tone.NEUTRAL);

        private final Tone tone;

        Look(Tone tone) {
            this.tone = tone;
        }

        public Tone tone() {
            return tone;
        }
    }

    public static StateText of(Domain domain, Map<String, DiskError> diskErrors) {
        if (!diskErrors.isEmpty()) {
            String causes = diskErrors.entrySet().stream()
                    .map(error -> Messages.of("machines.diskError", error.getValue(), error.getKey()))
                    .collect(Collectors.joining(", "));
            return new StateText(Look.TROUBLE, Messages.of("machines.state", domain.state()), causes);
        }
        DomainState state = domain.state();
        StateReason reason = domain.status().reason();
        if (domain.managedSave() && !state.isActive()) {
            return new StateText(Look.SAVED, Messages.get("machines.saved"), "");
        }
        Look look = switch (state) {
            case RUNNING, BLOCKED, SHUTTING_DOWN -> Look.RUNNING;
            case PAUSED -> Look.PAUSED;
            case SUSPENDED -> Look.ASLEEP;
            case SHUT_OFF, NO_STATE -> Look.OFF;
            case CRASHED -> Look.TROUBLE;
        };
        boolean obvious = reason == StateReason.UNKNOWN || reason == StateReason.BOOTED;
        return new StateText(
                reason.isTrouble() ? Look.TROUBLE : look,
                Messages.of("machines.state", state),
                obvious ? "" : Messages.of("machines.reason", reason));
    }

    static StateText hung() {
        return new StateText(Look.TROUBLE, Messages.get("machines.hung"), "");
    }

    public String inFull() {
        return reason.isEmpty() ? state : Messages.get("machines.stateWithReason", state, reason);
    }
}
