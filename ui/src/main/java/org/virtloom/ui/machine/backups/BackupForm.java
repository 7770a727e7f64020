package org.virtloom.ui.machine.backups;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that starts a backup. It stays open until the checks have run again and the backup has started. */
final class BackupForm {
    final FormViewModel form;

    private final MachineViewModel machine;
    private final Map<BackupDisk, Field> disks = new LinkedHashMap<>();
    private final Field folder;
    private final Field full = Inputs.flag("full", Messages.get("backups.form.full"), false);

    /** {@code lastFolder} is where its latest backup went, or empty. */
    BackupForm(MachineViewModel machine, XmlElement xml, String lastFolder, BackupMonitor monitor, JobsViewModel jobs) {
        this.machine = machine;
        List<BackupDisk> all =
                BackupDisk.allOf(xml).stream().filter(disk -> !disk.readOnly()).toList();
        all.forEach(disk -> disks.put(
                disk,
                diskField(disk)
                        .shownWhen(new SimpleBooleanProperty(all.size() > 1))
                        .check(unused -> Inputs.require(
                                disks.values().stream().anyMatch(Field::isOn), Text.of("backups.form.noDisk")))));
        folder = new Field("folder", Messages.get("backups.form.folder"), Field.Kind.SUGGESTION, lastFolder)
                .hint(Messages.get("backups.form.folderHint", machine.host().name()))
                .check(BackupPlan::parseFolder);
        List<Field> inputs =
                Stream.concat(Stream.of(folder, full), disks.values().stream()).toList();
        CheckedForm<BackupPlan, Backup> checks = new CheckedForm<>(jobs, machine, this::operation).following(inputs);
        form = new FormViewModel(
                Messages.get("backups.form.title", machine.name()),
                Messages.get("backups.form.intro", machine.name()),
                Messages.get("backups.form.button"),
                Stream.concat(inputs.stream(), Stream.of(checks.field())).toList(),
                () -> {
                    Job<Backup> job = checks.start(operation());
                    return jobs.untilUnderWay(job).whenComplete((first, never) -> {
                        // If the backup never started, the form reports that.
                        if (!(first instanceof Outcome<?> outcome) || outcome.isSuccess()) {
                            monitor.show(machine, job);
                        }
                    });
                });
        // The folders are only suggestions, so a failure to read them is ignored.
        Futures.whenDone(
                machine.connection()
                        .read(BackupQueries.folders(machine.connection().uri())),
                jobs.ui(),
                found -> {
                    folder.offer(found.stream().map(Field.Choice::of).toList());
                    found.stream()
                            .findFirst()
                            .filter(first -> lastFolder.isEmpty())
                            .ifPresent(folder::rebase);
                },
                failure -> {});
        checks.check();
    }

    private static Field diskField(BackupDisk disk) {
        String source = HostPaths.isFile(disk.source()) ? HostPaths.fileName(disk.source()) : disk.source();
        return Inputs.flag(
                "disk-" + disk.target(), Messages.get("backups.form.disk", disk.target(), source, disk.format()), true);
    }

    private BackUp operation() throws InputException {
        Set<String> leftOut = disks.entrySet().stream()
                .filter(disk -> !disk.getValue().isOn())
                .map(disk -> disk.getKey().target())
                .collect(Collectors.toSet());
        Inputs.require(leftOut.size() < disks.size(), Text.of("backups.form.noDisk"));
        return new BackUp(
                machine.connection(),
                machine.domain(),
                new BackupRequest(BackupPlan.parseFolder(folder.text()), "", full.isOn(), leftOut));
    }
}
