package org.virtloom.model.host;

import org.virtloom.model.text.Text;

/** Whether a pool or network is active, is persistent, and has autostart. */
public record ObjectState(boolean active, boolean persistent, boolean autostart) {

    /** The state of an object that cannot be started, such as a secret. */
    public static final ObjectState DEFINED = new ObjectState(false, true, false);

    public Text unlessActive() {
        return active ? Text.NONE : Text.of("resources.notActive");
    }

    public Text unlessStopped() {
        return active ? Text.of("resources.isActive") : Text.NONE;
    }

    public Text unlessPersistent() {
        return persistent ? Text.NONE : Text.of("resources.isTransient");
    }
}
