package org.virtloom.connection.operation.edit;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainBlockResize;
import org.virtloom.connection.calls.VolumeLookupByPath;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeResize;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Makes a disk larger: through QEMU while the machine runs, and otherwise as a volume. */
public record GrowDisk(Host host, Domain machine, Device disk, long bytes) implements Operation<Domain, Done> {
    /** Why a machine's disk cannot grow; empty when it can. */
    public static Text obstacle(Domain machine, Device disk) {
        if (disk.hasMedia() || !DeviceSetting.READ_ONLY.read(disk.xml()).isEmpty()) {
            return Text.of("disks.readOnly");
        }
        if (machine.managedSave()) {
            return Text.of("disks.hasSavedState");
        }
        // A device cannot be grown here, but a running machine can be told that it was grown on the host.
        return disk.get("@type").equals("block") && !machine.state().isActive()
                ? Text.of("disks.growDevice")
                : Text.NONE;
    }

    @Override
    public Job.Description description() {
        List<String> resize = new ArrayList<>(List.of("vol-resize", "--vol", source(), bytes + "B"));
        if (!pool().isEmpty()) {
            resize.addAll(List.of("--pool", pool()));
        }
        return Job.Description.onMachine(
                machine,
                Text.of("edit.formTitle", machine.name(), Text.of("disks.growTitle", disk.summary())),
                machine.state().isActive()
                        ? VirshCommand.on(host.uri(), machine, List.of("blockresize", disk.summary(), bytes + "B"))
                        : VirshCommand.onHost(host.uri(), resize));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        // libvirt would shrink a running machine's disk without warning.
        CompletableFuture<ImageSize> size = new DiskImages(steps.driver()).size(machine, disk.summary());
        Domain now = steps.machine(machine);
        steps.require(
                obstacle(now, disk).isEmpty(),
                "cannot-grow",
                Text.of("lifecycle.blocked", disk.summary(), obstacle(now, disk)));
        long capacity = size.join().capacity();
        steps.require(bytes >= capacity, "would-shrink", Text.of("edit.noShrink", Gibibytes.of(capacity)));
        return Checked.of(now);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        if (now.state().isActive()) {
            steps.call(new DomainBlockResize(Refs.to(now), disk.summary(), bytes));
        } else {
            CompletableFuture<VolumeRef> volume = pool().isEmpty()
                    ? steps.driver().call(new VolumeLookupByPath(source()))
                    : new Volumes(steps.driver()).lookUp(pool(), source());
            steps.call(new VolumeResize(
                    Futures.recover(
                                    volume,
                                    refusal -> refusal.is(ErrorCode.NO_STORAGE_VOL),
                                    () -> failedFuture(new ExplainedException(Text.of("disks.notInPool"), "")))
                            .join(),
                    bytes,
                    0));
        }
        return Outcome.succeeded(Text.of("disks.grown", new Size(bytes)));
    }

    private String source() {
        return DomainOutline.diskSource(disk.xml());
    }

    private String pool() {
        return disk.get("source/@pool");
    }
}
