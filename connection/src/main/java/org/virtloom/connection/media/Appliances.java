package org.virtloom.connection.media;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.media.FilePart;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.media.Packing;
import org.virtloom.model.ovf.Manifest;
import org.virtloom.model.ovf.OvfDescriptor;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Reads an appliance. The descriptor's checksum is verified now, and each disk's checksum during its import. */
final class Appliances {
    private static final int LARGEST_TEXT_MIB = 4;

    private final ApplianceFiles files;
    private final Optional<Manifest> manifest;
    private final List<String> unlisted = new ArrayList<>();

    Appliances(ApplianceFiles files) throws InputException, IOException {
        this.files = files;
        Optional<FilePart> found = files.companion(".mf");
        manifest = found.isEmpty() ? Optional.empty() : Optional.of(Manifest.parse(contentOf(found.get())));
    }

    Appliance read() throws InputException, IOException {
        byte[] descriptor = contentOf(files.descriptor());
        Optional<Checksum> expected = checked(files.descriptor()).checksum();
        if (expected.filter(sum -> !sum.matches(Checksum.digest(sum.algorithm()).digest(descriptor)))
                .isPresent()) {
            throw new InputException(Text.of("ovf.checksum", files.descriptor().name()));
        }
        Appliance read = new OvfDescriptor(descriptor).appliance(stem(), this::image);
        List<Finding> findings = new ArrayList<>(read.findings());
        if (manifest.isEmpty()) {
            findings.add(Finding.of("no-manifest", Verdict.NOTE, Text.of("ovf.noManifest")));
        } else if (!unlisted.isEmpty()) {
            findings.add(Finding.of("not-in-manifest", Verdict.WARNING, Text.of("ovf.unlisted", Listing.of(unlisted))));
        }
        if (files.companion(".cert").isPresent()) {
            findings.add(Finding.of("signature-unchecked", Verdict.NOTE, Text.of("ovf.signature")));
        }
        return new Appliance(
                read.name(),
                read.system(),
                read.vcpus(),
                read.memoryMib(),
                read.uefi(),
                read.secureBoot(),
                read.disks(),
                read.networkCards(),
                List.copyOf(findings));
    }

    private Medium image(OvfDescriptor.FileRef file, int number) throws InputException {
        String name = ApplianceFiles.printable(file.name());
        LocalBytes bytes =
                new LocalBytes(partsOf(file).stream().map(this::checked).toList());
        if (bytes.parts().isEmpty()) {
            throw new InputException(
                    name.matches("\\w+://.*") ? Text.of("ovf.remoteFile", name) : Text.of("ovf.missingFile", name));
        }
        try {
            if (bytes.length() == 0 || bytes.length() < file.bytes()) {
                throw new InputException(Text.of("media.truncated"));
            }
            ImageContent content = ImageContent.of(bytes, name);
            content.requireAsNamed(name);
            if (content.header().format().equals("raw") && file.format().matches("(?i).*(streamOptimized|#sparse).*")) {
                throw new InputException(Text.of("ovf.notVmdk"));
            }
            // A hard disk that contains an ISO file system is still a writable disk.
            ImageHeader header = content.header().isDisc()
                    ? new ImageHeader("raw", content.header().capacity(), "")
                    : content.header();
            String ownName = stem() + "-disk" + number + "." + header.format().replace("vpc", "vhd");
            return new Medium(
                    Optional.of(files.origin()),
                    ownName,
                    header,
                    Disks.Source.file(""),
                    new Packing(content.compression(), bytes.length(), bytes.parts()),
                    content.findings());
        } catch (InputException refused) {
            throw new InputException(UserFiles.about(name, refused.text()));
        }
    }

    private List<FilePart> partsOf(OvfDescriptor.FileRef file) {
        if (!file.chunked()) {
            return files.find(file.name()).stream().toList();
        }
        return IntStream.iterate(0, chunk -> chunk + 1)
                .mapToObj(chunk -> files.find(String.format(Locale.ROOT, "%s.%09d", file.name(), chunk)))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
    }

    private FilePart checked(FilePart part) {
        Optional<Checksum> expected = manifest.stream()
                .flatMap(listed -> listed.checksums().entrySet().stream())
                .filter(entry -> files.isNamed(part, entry.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
        if (expected.isEmpty()) {
            unlisted.add(part.name());
        }
        return part.expecting(expected);
    }

    private String stem() {
        return String.valueOf(files.origin().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    private static byte[] contentOf(FilePart part) throws InputException, IOException {
        if (part.length() > LARGEST_TEXT_MIB << 20) {
            throw new InputException(UserFiles.about(part.name(), Text.of("files.tooLarge", LARGEST_TEXT_MIB)));
        }
        return new LocalBytes(List.of(part)).read(0, (int) part.length());
    }
}
