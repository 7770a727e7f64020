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

/** Says while the user fills in a new disk what {@link AddedDisk} would find when it is added. */
final class WriterGuard {
    private final EditContext context;
    private final StringProperty surveying = new SimpleStringProperty("");
    private final Checklist unchecked = new Checklist();
    private Optional<StorageMap> storage = Optional.empty();
    private boolean asked;

    WriterGuard(EditContext context) {
        this.context = context;
    }

    /** Says so while the host is being asked. */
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

    /** Asks the host once. Only the images' headers tell which are the bases of others. */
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

        // The outlines follow the host while the form is open, and are there even if the survey failed.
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
