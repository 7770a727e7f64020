package org.virtloom.ui.machine.detail;

import java.util.List;
import org.virtloom.model.text.Words;

/** The tabs of a machine. */
public enum DetailTab {
    OVERVIEW,
    PERFORMANCE,
    CONSOLE,
    DISKS,
    INTERFACES,
    DEVICES,
    BLOCK_JOBS,
    SNAPSHOTS,
    XML;

    /** Counted from 0, left to right. */
    public int position() {
        return List.of(values()).indexOf(this);
    }

    /** The name on the command line. */
    public String word() {
        return Words.of(this).replace('_', '-');
    }
}
