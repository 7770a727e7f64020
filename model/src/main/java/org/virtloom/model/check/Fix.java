package org.virtloom.model.check;

import org.virtloom.model.text.Text;

/**
 * A way in which Virtloom can resolve a finding. The window shows it as a button.
 *
 * @param subject names what it is done to or with, such as a network or a disk's target; may be empty
 * @param value a further argument, if the kind needs one; may be empty
 */
public record Fix(Kind kind, String subject, String value) {
    /** What a fix does. */
    public sealed interface Kind permits Change, Option {
        default Fix of() {
            return of("");
        }

        default Fix of(String subject) {
            return of(subject, "");
        }

        default Fix of(String subject, String value) {
            return new Fix(this, subject, value);
        }
    }

    /** A change to the host or to the machine, which operations make. */
    public enum Change implements Kind {
        START_NETWORK,
        /** Creates and starts libvirt's usual NAT network, which is named "default". */
        CREATE_DEFAULT_NETWORK,
        START_POOL,
        START,
        SHUT_DOWN,
        START_AND_SHUT_DOWN,
        FORCE_OFF,
        RESUME,
        WAKE,
        DISCARD_SAVED_STATE,
        DISABLE_AUTOSTART,
        EJECT,
        /** The value is the device's key. */
        REMOVE_DEVICE,
        SAFE_CACHE,
        /** The subject is the model's name, and the value the whole element. */
        USE_CPU,
        FORGET_SNAPSHOTS,
        DELETE_CHECKPOINTS
    }

    /** A change to an option of the form that shows the finding. */
    public enum Option implements Kind {
        COPY_DISK,
        COPY_ALL_DISKS,
        WHOLE_DISKS,
        RESTART_TO_MOVE,
        USE_NAME,
        /** The subject is a disk's target, and the value is an unused path. */
        FREE_PATH,
        NEW_FILE,
        USE_FORMAT,
        USE_POOL,
        USE_UEFI,
        LEAVE_OUT_DISK,
        FULL_CLONE,
        RECORD_ONLY,
        WITH_DESCENDANTS
    }

    public Text label() {
        return Text.named("fixes.label", (Enum<?>) kind, subject);
    }

    /** The consequence that the user must confirm first; empty if nothing is lost or interrupted. */
    public Text consequence(String machine) {
        return Text.named("fixes.consequence", (Enum<?>) kind, machine, subject).orElse(Text.NONE);
    }
}
