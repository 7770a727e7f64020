package org.virtloom.connection.operation.create;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.ImageImport;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.connection.operation.transfer.Upload;
import org.virtloom.connection.web.PartialFile;
import org.virtloom.connection.web.Web;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Step;
import org.virtloom.model.os.Checksums;
import org.virtloom.model.os.Download;
import org.virtloom.model.os.InstallTree;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.uri.WebAddress;

/** The steps that download files from the web to this computer's cache, and from there into a pool. */
final class Fetching {
    private static final int MOST_ATTEMPTS = 5;

    private final Steps steps;
    private final Web web;

    /** Uses a file that has been downloaded completely. */
    private interface Use {
        void of(PartialFile file) throws IOException, InputException;
    }

    Fetching(Steps steps, Environment environment) {
        this.steps = steps;
        web = new Web(environment);
    }

    /** Downloads and imports an image. Returns a message about where it is, and whether its checksum was verified. */
    Text image(Step.Fetch step) {
        Download download = step.download();
        Optional<String> checksum = Optional.of(download.checksum())
                .filter(given -> !given.isEmpty())
                .or(() -> publishedChecksum(download));
        fetch(download.url(), download.volumeName(), file -> {
            if (checksum.isPresent()) {
                steps.begin(Text.of("download.verifying", download.fileName()));
                if (!file.checksum(Checksums.algorithmOf(checksum.get()), watcher())
                        .equals(checksum.get())) {
                    throw new InputException(Text.of("download.wrongChecksum"));
                }
            }
            Medium medium = mediumIn(file.path(), download.kind());
            steps.begin(Text.of("download.storing", download.fileName(), step.pool()));
            new ImageImport(steps).of(medium, step.pool(), step.name());
        });
        return checksum.isPresent()
                ? Text.of("download.keptVerified", step.name(), step.pool())
                : Text.of("download.keptUnverified", step.name(), step.pool());
    }

    InstallTree installer(Step.Installer step) {
        WebAddress folder = step.tree().below("");
        InstallTree tree = InstallTree.DESCRIPTIONS.stream()
                .flatMap(name -> web.text(folder.below(name)).stream())
                .flatMap(text -> InstallTree.described(folder, text, step.architecture()).stream())
                .findFirst()
                .or(() -> InstallTree.usual(folder, step.architecture()).stream()
                        .filter(usual -> web.has(usual.kernel()))
                        .findFirst())
                .orElseThrow(() -> new ExplainedException(
                        Text.of("download.noInstaller", folder.toString(), step.architecture()), ""));
        for (Map.Entry<WebAddress, String> part :
                List.of(Map.entry(tree.kernel(), step.kernel()), Map.entry(tree.initrd(), step.initrd()))) {
            String cached = new Download("", "", "", part.getKey(), Download.Kind.DISK, "").volumeName();
            fetch(
                    part.getKey(),
                    cached,
                    file -> new Upload(steps).of(file.path(), step.pool().name(), part.getValue()));
        }
        return tree;
    }

    // An unusable file is deleted. After any other failure the file stays, so that the next attempt can resume.
    private void fetch(WebAddress url, String cached, Use use) {
        try (PartialFile file = new PartialFile(web, url, cached)) {
            complete(url, file);
            try {
                use.of(file);
            } catch (InputException useless) {
                file.delete();
                throw new ExplainedException(Text.of("download.useless", url.toString(), useless.text()), "");
            }
            file.delete();
        } catch (IOException e) {
            throw new ExplainedException(
                    UserFiles.about(AppFolders.of(web.environment()).cache(), UserFiles.cause(e)), e.toString());
        }
    }

    private void complete(WebAddress url, PartialFile file) throws IOException {
        steps.begin(Text.of("download.running", url.toString()));
        long most = 0;
        int fruitless = 0;
        while (true) {
            try {
                file.complete(watcher());
                return;
            } catch (PartialFile.Interrupted broken) {
                fruitless = file.length() > most ? 0 : fruitless + 1;
                most = Math.max(most, file.length());
                if (fruitless == MOST_ATTEMPTS) {
                    throw new ExplainedException(Text.of("download.broken", url.toString()), broken.toString());
                }
                steps.pause(Duration.ofSeconds(fruitless));
                steps.stopIfCancelled();
            }
        }
    }

    private Optional<String> publishedChecksum(Download download) {
        String file = download.fileName();
        return Checksums.placesFor(file).stream()
                .filter(name -> name.matches("\\w[\\w.+-]*"))
                .flatMap(name -> {
                    steps.stopIfCancelled();
                    return web
                            .text(download.url().beside(name))
                            .flatMap(list -> Checksums.of(file, name, list))
                            .stream();
                })
                .findFirst();
    }

    private static Medium mediumIn(Path file, Download.Kind kind) throws InputException {
        if (!(LocalMedia.read(file) instanceof Medium medium)) {
            throw new InputException(Text.of("download.notAnImage"));
        }
        if (kind == Download.Kind.DISC && !medium.header().isDisc()) {
            throw new InputException(Text.of("download.notADisc"));
        }
        return medium;
    }

    private PartialFile.Watcher watcher() {
        Transfer transfer = new Transfer(steps);
        return (done, total) -> {
            steps.stopIfCancelled();
            transfer.report(done, total);
        };
    }
}
