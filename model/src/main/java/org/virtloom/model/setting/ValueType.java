package org.virtloom.model.setting;

import java.util.Optional;
import org.virtloom.model.text.Amount;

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
    /** Shown and stored in KiB a second. */
    NETWORK_RATE,
    /** Shown and stored in KiB. */
    NETWORK_BURST,
    /** On when the element is there. */
    PRESENCE,
    /** On when the attribute has the first choice; off writes the second, or removes it. */
    SWITCH,
    CHOICE,
    SUGGESTION,
    CPU_SET;

    /** How it is typed, if it is a size or a rate. */
    Optional<Amount> amount() {
        return switch (this) {
            case MEMORY -> Optional.of(Amount.MEMORY);
            case RATE -> Optional.of(Amount.DISK_RATE);
            case NETWORK_RATE -> Optional.of(Amount.NETWORK_RATE);
            case NETWORK_BURST -> Optional.of(Amount.NETWORK_BURST);
            default -> Optional.empty();
        };
    }
}
