package org.virtloom.ui.machine.disks;

import java.util.List;
import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.check.Finding;
import org.virtloom.model.device.Disks;
import org.virtloom.model.edit.AddedDisk;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.EditContext;

/** Shows the findings of {@link AddedDisk} early, while the user is still filling in the form for a new disk. */
final class WriterGuard {
    private final EditContext context;
    private final StringProperty surveying = new SimpleStringProperty("");
    private final Checklist unchecked = new Checklist();
    private Optional<StorageMap> storage = Optional.empty();
    private boolean asked;

    WriterGuard(EditContext context) {
        this.context = context;
    }

    /** A progress message while the host is being queried. */
    ObservableValue<String> progress() {
        return surveying;
    }

    /** The warning to accept when the host could not be asked, and the disk {@code writes} to an existing image. */
    Field consent(ObservableValue<Boolean> writes) {
        return Field.of(unchecked)
                .shownWhen(Bindings.createBooleanBinding(
                        () -> writes.getValue()
                                && unchecked.findings().getValue().isPresent(),
                        writes,
                        unchecked.findings()));
    }

    /** Queries the host once. Only the image headers show which images are backing files of others. */
    void survey() {
        if (asked) {
            return;
        }
        asked = true;
        surveying.set(Messages.get("disks.surveying"));
        Futures.whenDone(
                context.machine().host().preview(ChoiceQueries.IMAGES, () -> true),
                Runnable::run,
                seen -> {
                    storage = Optional.of(seen);
                    surveying.set("");
                },
                cause -> {
                    unchecked.show(List.of(AddedDisk.surveyFailed(Failures.of(cause))));
                    surveying.set("");
                });
    }

    void check(Disks.Source source, boolean shareable) throws InputException {
        String image = source.location();

        // The outlines stay up to date while the form is open, and are available even if the survey failed.
        List<String> holders = context.machine().host().machines().stream()
                .filter(other -> other.outline().stream()
                        .flatMap(outline -> outline.disks().stream())
                        .anyMatch(disk -> disk.source().equals(image)))
                .map(MachineViewModel::name)
                .toList();
        Text conflict = new AddedDisk(image, shareable)
                .conflict(storage, holders)
                .map(Finding::text)
                .orElse(Text.NONE);
        Inputs.require(conflict.isEmpty(), conflict);
        Inputs.require(surveying.get().isEmpty(), Text.verbatim(surveying.get()));
    }
}
