package org.virtloom.ui.fleet;

import java.util.Map;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Tone;

/**
 * The display texts for a domain's state.
 *
 * @param cause empty when it would add nothing
 */
public record StateText(Look look, Text name, Text cause) {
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
            Text causes = Text.list(diskErrors.entrySet().stream()
                    .map(error -> Text.named("machines.diskError", error.getValue(), error.getKey()))
                    .toList());
            return new StateText(Look.TROUBLE, domain.state().words(), causes);
        }
        DomainState state = domain.state();
        StateReason reason = domain.status().reason();
        if (domain.managedSave() && !state.isActive()) {
            return new StateText(Look.SAVED, Text.of("machines.saved"), Text.NONE);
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
                state.words(),
                obvious ? Text.NONE : Text.named("machines.reason", reason));
    }

    static StateText hung() {
        return new StateText(Look.TROUBLE, Text.of("machines.hung"), Text.NONE);
    }

    public String state() {
        return name.toString();
    }

    public String reason() {
        return cause.isEmpty() ? "" : cause.toString();
    }

    public String inFull() {
        return cause.isEmpty() ? state() : Messages.get("machines.stateWithReason", name, cause);
    }
}
