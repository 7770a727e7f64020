package org.virtloom.model.restore;

import java.util.List;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;

/** A disk of a backup, and the path of the new image that it becomes. */
public record RestoredDisk(DiskChain chain, String path, String format) {
    public Text words() {
        return Text.of("restore.plan.disk", chain.target(), path);
    }

    /** The qemu-img command that makes the same copy, if the backup is on the host. */
    public String command() {
        return ShellWords.join(List.of("qemu-img", "convert", "-f", "qcow2", "-O", format, chain.top(), path));
    }
}
