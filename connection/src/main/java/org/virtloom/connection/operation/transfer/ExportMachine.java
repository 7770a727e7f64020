package org.virtloom.connection.operation.transfer;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageCopies;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.media.OvaWriter;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.ovf.ExportPlan;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Writes a machine that is shut off as an OVA, in constant memory. The file gets its name only when it is complete.
 *
 * @param replace whether a file that exists may be replaced
 */
public record ExportMachine(Host host, Domain machine, Path file, boolean replace)
        implements Operation<ExportPlan, Path> {
    @Override
    public Job.Description description() {
        // virsh has no command for this.
        return Job.Description.onMachine(machine, Text.of("export.job", machine.name()), "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<ExportPlan> inspect(Steps steps) {
        Domain now = requireOff(steps);
        Transfer.requireFree(steps, file, replace);
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        steps.require(Files.isDirectory(folder), "bad-file", UserFiles.about(folder, Text.of("export.noFolder")));
        steps.require(Files.isWritable(folder), "bad-file", UserFiles.about(folder, Text.of("files.denied")));
        String xml = steps.call(new DomainGetXml(Refs.to(now), Flags.Xml.INACTIVE));
        XmlElement domain = XmlParser.parseTrusted(xml);
        steps.require(GuestKind.of(domain) != GuestKind.CONTAINER, "container", Text.of("export.container"));
        ExportPlan plan = ExportPlan.of(
                now,
                xml,
                new ImageSurvey(steps.driver())
                        .look(ExportPlan.imagesIn(domain))
                        .join(),
                new HostChoices(steps.driver()).pools().join());
        return Checked.of(plan, plan.findings());
    }

    @Override
    public Outcome<Path> perform(Steps steps, ExportPlan plan) {
        steps.offerCancel("cancel-transfer");
        steps.job().setQuitWarning(Text.of("export.quit"));
        Transfer.save(steps, file, replace, out -> {
            OvaWriter archive = new OvaWriter(out, plan, steps.scheduler().now());
            for (ExportPlan.Disk disk : plan.disks()) {
                archive.add(disk, new DiskExport(steps, disk)::writeTo);
            }
            // If the machine had run in the meantime, its disks would be from different moments.
            requireOff(steps);
            for (ExportPlan.Disk disk : plan.disks()) {
                steps.require(
                        !new ImageCopies(steps.driver())
                                .wasWritten(disk.volume())
                                .join(),
                        "image-written",
                        Text.of("export.written", disk.target()));
            }
            return archive.finish();
        });
        return Outcome.succeeded(Text.of("export.done", file), file);
    }

    private Domain requireOff(Steps steps) {
        Domain now = steps.machine(machine);
        steps.require(!now.state().isActive(), "machine-running", Text.of("export.running", now.name()));
        return now;
    }
}
