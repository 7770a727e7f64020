package org.virtloom.ui.machine.restore;

import java.util.function.BiConsumer;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.machine.detail.DetailTab;

/** Opens the forms that restore, verify, try and copy a backup, for one window. */
public record RestoreCommands(
        FleetViewModel fleet, JobsViewModel jobs, Dialogs dialogs, BiConsumer<MachineViewModel, DetailTab> openTab) {
    public void restore(Point point) {}

    public void verify(Point point) {}

    public void testRestore(Point point) {}

    public void copy(Point point) {}

    public void restoreLegacy(MachineViewModel machine, Checkpoint checkpoint) {}

    public void openLocalFolder() {}
}
