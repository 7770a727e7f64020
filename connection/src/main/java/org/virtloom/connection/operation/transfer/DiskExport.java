package org.virtloom.connection.operation.transfer;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.media.StreamVmdk;
import org.virtloom.model.ovf.ExportPlan;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

/** The step that writes a disk, with its whole backing chain, as a stream-optimised VMDK. */
record DiskExport(Steps steps, ExportPlan.Disk disk) {
    /** Writes the disk, and returns the VMDK's capacity. */
    long writeTo(OutputStream out) {
        HostImages images = new HostImages(steps);
        if (disk.scratchPool().isEmpty()) {
            return images.using(disk.image(), volume -> download(volume, out));
        }
        // Only the host can read a chain, and raw is the one format that can be encoded while it arrives.
        steps.begin(Text.of("export.step.flattening", disk.target()));
        String pool = disk.scratchPool().get().name();
        String name = HostImages.scratchName("export");
        Volume flat = images.using(
                disk.image(),
                volume -> images.convert(
                        volume, new NewVolume(pool, name, volume.size().capacity(), "raw")));
        long capacity = download(flat, out);
        images.removeScratch(flat);
        return capacity;
    }

    private long download(Volume volume, OutputStream out) {
        steps.begin(Text.of("export.step.writing", disk.target()));
        Volumes volumes = new Volumes(steps.driver());
        VolumeRef ref = volumes.lookUp(volume.pool(), volume.name()).join();
        long length = steps.call(new VolumeGetLength(ref));
        int flags = volumes.pool(volume.pool()).join().holdsFiles() ? Transfer.SPARSE : 0;
        Transfer transfer = new Transfer(steps);
        try (StreamVmdk vmdk = new StreamVmdk(out, length, UUID.randomUUID().hashCode() >>> 1)) {
            transfer.receive(
                    new VolumeDownload(ref, 0, 0, flags), new VmdkSink(vmdk, done -> transfer.report(done, length)));
            if (vmdk.position() < length) {
                throw new ExplainedException(
                        Text.of("storage.downloadShort", vmdk.position(), length, volume.name()), "");
            }
            vmdk.finish();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return StreamVmdk.capacityOf(length);
    }

    /** It runs on the connection's own thread, so slow encoding slows the sender instead of filling the memory. */
    private record VmdkSink(StreamVmdk vmdk, LongConsumer progress) implements SparseSink {
        @Override
        public void accept(byte[] data) {
            try {
                vmdk.write(data);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            progress.accept(vmdk.position());
        }

        @Override
        public void hole(long length) {
            try {
                vmdk.skip(length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            progress.accept(vmdk.position());
        }
    }
}
