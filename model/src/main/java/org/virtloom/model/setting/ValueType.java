package org.virtloom.model.setting;

/** The kinds of value that a setting can have. */
public enum ValueType {
    TEXT,
    LINES,
    PASSWORD,
    NUMBER,
    /** Shown in MiB; stored in an element with a unit. */
    MEMORY,
    /** Shown in MiB a second; stored in bytes. */
    RATE,
    /** On when the element is there. */
    PRESENCE,
    /** On when the attribute has the first choice; off writes the second, or removes it. */
    SWITCH,
    CHOICE,
    SUGGESTION,
    CPU_SET
}
