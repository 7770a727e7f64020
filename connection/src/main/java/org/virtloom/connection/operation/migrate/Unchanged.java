package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.snapshot.MachineHistory;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.migration.FileCopy;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

/** The state of a shut-off machine when the copying of its files began. Nothing locks the machine meanwhile. */
record Unchanged(
        Steps steps, Domain machine, String xml, MachineHistory history, Set<String> files, StorageMap storage) {
    static Unchanged of(
            Steps steps, Domain machine, MachineHistory history, List<FileCopy> copies, StorageMap storage) {
        return new Unchanged(
                steps,
                machine,
                new Definitions(steps.driver()).saved(Refs.to(machine)).join(),
                history,
                copies.stream().map(copy -> copy.file().path()).collect(Collectors.toSet()),
                storage);
    }

    /** Stops the operation if the machine was started, edited or written to since. */
    void require() {
        StorageMap now = new ImageSurvey(steps.driver()).look(files).join();
        boolean sameRecords = MachineHistory.of(steps.driver(), machine).equals(history)
                && new Definitions(steps.driver())
                        .saved(Refs.to(machine))
                        .join()
                        .equals(xml);
        Domain seen = steps.machine(machine);
        steps.require(
                sameRecords
                        && !seen.state().isActive()
                        && !seen.managedSave()
                        && files.stream()
                                .allMatch(path -> now.volume(path)
                                        .map(Volume::fingerprint)
                                        .equals(storage.volume(path).map(Volume::fingerprint))),
                "machine-changed",
                Text.of("migration.changedWhileCopying", machine.name()));
    }
}
