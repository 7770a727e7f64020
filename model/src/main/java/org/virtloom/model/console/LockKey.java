package org.virtloom.model.console;

/** A lock key whose state the desktop reports. */
public enum LockKey {
    NUM_LOCK,
    CAPS
}
