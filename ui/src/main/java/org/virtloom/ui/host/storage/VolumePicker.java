package org.virtloom.ui.host.storage;

import java.util.function.Consumer;
import org.virtloom.model.device.Disks;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Command;

/** Lets the user choose a volume of a host, or make or upload one. */
public interface VolumePicker {
    /** A volume, read in full, and its pool. */
    record Picked(Pool pool, Volume volume) {
        public Disks.Source source() {
            return pool.sourceOf(volume);
        }

        /** Its path, or {@code pool/volume} if it has none on the host. */
        public String name() {
            return pool.isNetworked() ? pool.name() + "/" + volume.name() : volume.path();
        }
    }

    /** {@code filter} is what the list is first narrowed to, such as ".iso"; it may be empty. */
    void pick(HostViewModel host, String filter, Consumer<Picked> picked);

    /** The button for {@link Field#helpedBy}. */
    default Command browse(HostViewModel host, String filter, Consumer<Picked> picked) {
        return Command.always("browse-volumes", Messages.get("storage.browse"), () -> pick(host, filter, picked));
    }
}
