package org.virtloom.connection.media;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.Compression;
import org.virtloom.model.media.Packing;
import org.virtloom.model.media.UnusableFiles;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Detects the type of a local file from its content. */
public final class LocalMedia {
    private static final int XML_MEBIBYTES = 4;

    private LocalMedia() {}

    /** It reads only headers and tables, but may block. */
    public static Installable read(Path file) throws InputException {
        if (Files.exists(file) && (!Files.isRegularFile(file) || file.toFile().length() == 0)) {
            throw new InputException(Text.of("storage.notAFile", file));
        }
        try {
            LocalBytes bytes = LocalBytes.of(file);
            byte[] start = bytes.read(0, 1024);
            if (UnusableFiles.isTar(start)) {
                return new Appliances(ApplianceFiles.inArchive(file)).read();
            }
            if (isXml(start)) {
                return document(file);
            }
            ImageContent content = ImageContent.of(bytes, file.toString());
            content.requireAsNamed(String.valueOf(file.getFileName()));
            return new Medium(
                    Optional.of(file),
                    file.toString(),
                    content.header(),
                    Disks.Source.path(file.toString()),
                    new Packing(content.compression(), bytes.length(), List.of()),
                    content.findings());
        } catch (IOException e) {
            throw new InputException(UserFiles.about(file, Unpacking.explain(e, Compression.NONE, file.toString())));
        }
    }

    /** Like {@link #read}, but accepts only a disk image or a disc. */
    public static Medium image(Path file) throws InputException {
        if (read(file) instanceof Medium medium) {
            return medium;
        }
        throw new InputException(Text.of("media.wholeMachine"));
    }

    // A VDI also begins with a line in angle brackets. A web page is excluded, so that its error can say what it is.
    private static boolean isXml(byte[] start) {
        String text = DecodedText.of(start).text();
        return text.matches("(?s)\\s*<[?!\\p{L}][^\\x00]*") && !text.matches("(?is).*<(!doctype html|html).*");
    }

    private static Installable document(Path file) throws InputException, IOException {
        XmlElement root = XmlParser.parse(UserFiles.read(file, XML_MEBIBYTES));
        return switch (root.localName()) {
            case "domain" -> new Installable.Definition(root.toXml());
            case "Envelope" -> new Appliances(ApplianceFiles.beside(file)).read();
            default -> throw new InputException(Text.of("media.otherXml", root.name()));
        };
    }
}
