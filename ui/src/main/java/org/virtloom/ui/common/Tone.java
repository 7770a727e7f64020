package org.virtloom.ui.common;

/** How good or bad something is. Views show it by colour and icon together. */
public enum Tone {
    NEUTRAL,
    ACCENT,
    GOOD,
    WARNING,
    BAD
}
