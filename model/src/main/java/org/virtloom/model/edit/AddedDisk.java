package org.virtloom.model.edit;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/**
 * A disk that an edit adds on an existing image. Two machines that write to one image corrupt it, and writing to a
 * backing file corrupts its overlays.
 */
public record AddedDisk(String image, boolean shareable) {
    public static final String SURVEY_FAILED = "survey-failed";

    /** The writable disks that a plan adds. XML that the user wrote by hand is not checked. */
    public static List<AddedDisk> allOf(EditPlan plan) {
        if (plan.validate() || plan.newVolumeName().isPresent()) {
            return List.of();
        }
        return Stream.concat(plan.live().stream(), plan.saved().stream())
                .flatMap(rewrite -> {
                    List<String> known =
                            writable(rewrite.before()).map(AddedDisk::image).toList();
                    return writable(rewrite.after()).filter(disk -> !known.contains(disk.image));
                })
                .distinct()
                .toList();
    }

    public static Finding surveyFailed(Failure cause) {
        return new Finding(SURVEY_FAILED, Verdict.WARNING, Text.of("disks.surveyFailed"), cause.cause());
    }

    /** {@code holders} are machines that are known to use the image, even without a scan of the host's storage. */
    public Optional<Finding> conflict(Optional<StorageMap> storage, List<String> holders) {
        List<Text> above = storage.map(seen -> seen.builtOn(image)).orElse(List.of());
        if (!above.isEmpty()) {
            return Optional.of(
                    Finding.of("image-is-base", Verdict.BLOCKER, Text.of("disks.isBase", Listing.of(above))));
        }
        Stream<ImageUse> uses =
                storage.stream().flatMap(seen -> seen.holdersOf(image).stream()).filter(use -> !use.isSnapshot());
        List<String> users = Stream.concat(
                        holders.stream(), uses.map(use -> use.who().toString()))
                .distinct()
                .toList();
        return users.isEmpty() || shareable
                ? Optional.empty()
                : Optional.of(Finding.of("image-in-use", Verdict.BLOCKER, Text.of("disks.inUse", Listing.of(users))));
    }

    private static Stream<AddedDisk> writable(String xml) {
        return BackingChain.diskElements(XmlParser.parseTrusted(xml)).stream()
                .filter(disk -> disk.child("readonly").isEmpty()
                        && disk.attribute("device").orElse("disk").equals("disk"))
                .flatMap(disk -> Disks.chain(disk).stream()
                        .limit(1)
                        .map(image -> new AddedDisk(
                                image.source(), disk.child("shareable").isPresent())));
    }
}
