package org.virtloom.connection.operation.restore;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.connection.operation.transfer.HostImages;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.restore.Qcow2Header;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/**
 * The step that merges a disk's backup chain into one new image. Files that are on the host and have correct headers
 * are read in place. The others are uploaded to scratch files, with headers that name the right backing files.
 *
 * @param inPlace whether the backup is on the operation's own host
 */
record Flattening(Steps steps, BackupReader source, HostFiles target, boolean inPlace) {
    static boolean isStreamed(DiskChain chain, boolean inPlace) {
        return !inPlace
                || chain.layers().stream().anyMatch(layer -> layer.base().isEmpty());
    }

    void make(RestoredDisk disk) {
        DiskChain chain = disk.chain();
        if (!inPlace && chain.layers().size() == 1 && disk.format().equals("qcow2")) {
            send(chain.top(), disk.path(), "");
            return;
        }
        List<String> scratch = new ArrayList<>();
        String below = "";
        for (DiskChain.Layer layer : chain.layers()) {
            if (inPlace && layer.base().isPresent()) {
                below = layer.file().name();
            } else {
                String copy = HostPaths.normal(scratchFolder(disk) + "/" + HostImages.scratchName("restore"));
                send(layer.file().name(), copy, below);
                scratch.add(0, copy);
                below = copy;
            }
        }
        steps.begin(Text.of("restore.step.writing", chain.target()));
        target.flatten(below, disk.path(), disk.format(), source.capacity(chain));
        scratch.forEach(new HostImages(steps)::removeScratch);
    }

    private String scratchFolder(RestoredDisk disk) {
        return HostPaths.isFile(disk.path())
                ? HostPaths.folder(disk.path())
                : target.pools().stream()
                        .filter(Pool::holdsFiles)
                        .max(Comparator.comparing(Pool::availableBytes))
                        .orElseThrow()
                        .path();
    }

    private void send(String file, String to, String backing) {
        steps.begin(Text.of("restore.step.copying", HostPaths.fileName(file)));
        ImageBytes bytes = source.bytes(file);
        try {
            byte[] header = Qcow2Header.rebased(bytes.read(0, Qcow2Header.LENGTH), backing);
            target.append(
                    target.createEmpty(to),
                    new SequenceInputStream(new ByteArrayInputStream(header), BackupReader.from(bytes, header.length)),
                    0,
                    bytes.length());
        } catch (IOException e) {
            throw Transfer.explain(file, e);
        } catch (InputException e) {
            throw new ExplainedException(UserFiles.about(file, e.text()), "");
        }
    }
}
