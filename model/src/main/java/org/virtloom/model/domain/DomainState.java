package org.virtloom.model.domain;

import java.util.Arrays;
import org.virtloom.model.text.Text;

/** libvirt's run states. */
public enum DomainState {
    NO_STATE(0, "no state"),
    RUNNING(1, "running"),
    BLOCKED(2, "idle"),
    PAUSED(3, "paused"),
    SHUTTING_DOWN(4, "in shutdown"),
    SHUT_OFF(5, "shut off"),
    CRASHED(6, "crashed"),
    SUSPENDED(7, "pmsuspended");

    private final int code;
    private final String virshWord;

    DomainState(int code, String virshWord) {
        this.code = code;
        this.virshWord = virshWord;
    }

    /** A state from a newer daemon reads as {@link #NO_STATE}. */
    public static DomainState of(long code) {
        return Arrays.stream(values())
                .filter(state -> state.code == code)
                .findFirst()
                .orElse(NO_STATE);
    }

    public int code() {
        return code;
    }

    public String virshWord() {
        return virshWord;
    }

    public Text words() {
        return Text.named("machines.state", this);
    }

    /** Whether the domain has a process on the host. */
    public boolean isActive() {
        return this != SHUT_OFF;
    }

    public boolean isExecuting() {
        return this == RUNNING || this == BLOCKED;
    }
}
