package org.virtloom.model.console;

/** A key that stays on, and whose state the desktop tells. */
public enum LockKey {
    NUM_LOCK,
    CAPS
}
