package org.virtloom.ui.kit;

/** How good or bad something is. Views show it by colour and icon together. */
public enum Tone {
    NEUTRAL,
    ACCENT,
    GOOD,
    WARNING,
    BAD
}
