package org.virtloom.model.restore;

/**
 * The user's options for restoring a machine.
 *
 * @param newName the name of a new machine beside the original; empty to restore the machine itself
 * @param pool where the disks go; empty for their old places
 * @param network takes the place of the networks that the host lacks; empty to leave the interfaces as they were
 * @param checksums whether the disks' files are read in full first, to compare them with their checksums
 */
public record RestoreRequest(String newName, String pool, String network, boolean checksums) {
    public static RestoreRequest of(String newName, String pool) {
        return new RestoreRequest(newName, pool, "", true);
    }

    public boolean isNew() {
        return !newName.isEmpty();
    }
}
