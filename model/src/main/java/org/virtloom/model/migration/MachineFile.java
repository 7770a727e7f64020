package org.virtloom.model.migration;

/**
 * A file that holds a part of a machine.
 *
 * @param path on the host, also where the machine names it by pool and volume
 * @param disk the target of the disk that it belongs to; empty for any other file
 * @param format as a document states it, or else as its pool found it
 */
public record MachineFile(Kind kind, String path, String disk, String format) {
    /** What a file is to its machine. */
    public enum Kind {
        /** The image that a disk writes to. */
        DISK,
        /** An image or a memory file that a snapshot made or was taken of. */
        SNAPSHOT,
        /** A backing image that the machine has never written to, as far as is known. Others may use it too. */
        BASE,
        UEFI_VARIABLES,
        TPM_STATE
    }

    /** Whether it is firmware or TPM state, which a live migration transfers automatically. */
    public boolean isState() {
        return kind == Kind.UEFI_VARIABLES || kind == Kind.TPM_STATE;
    }
}
