package org.virtloom.ui.machine.detail;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Words;

/** The tabs of a machine. */
public enum DetailTab {
    OVERVIEW,
    PERFORMANCE,
    CONSOLE,
    DISKS,
    INTERFACES,
    HARDWARE,
    BLOCK_JOBS,
    SNAPSHOTS,
    BACKUPS,
    XML;

    /** Counted from 0, left to right. */
    public int position() {
        return List.of(values()).indexOf(this);
    }

    /** Whether a guest of this kind has it. */
    public boolean suits(GuestKind guest) {
        return switch (this) {
            case DISKS -> guest.has(GuestKind.Feature.DISKS);
            case BLOCK_JOBS, SNAPSHOTS, BACKUPS -> guest.has(GuestKind.Feature.DISK_HISTORY);
            default -> true;
        };
    }

    /** The tab of a name on the command line. Hardware was once called Devices. */
    public static Optional<DetailTab> named(String word) {
        return word.equals("devices")
                ? Optional.of(HARDWARE)
                : Stream.of(values())
                        .filter(tab -> tab.word().equalsIgnoreCase(word))
                        .findFirst();
    }

    /** The name on the command line. */
    public String word() {
        return Words.of(this).replace('_', '-');
    }
}
