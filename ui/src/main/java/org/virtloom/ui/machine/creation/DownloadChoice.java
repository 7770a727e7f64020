package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.os.Download;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.WebAddress;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** An image to download: one of the catalogue's, or any address. Choosing one fetches nothing. */
final class DownloadChoice {
    final Signal changed = new Signal();
    final StringProperty search = new SimpleStringProperty("");
    final Field list = new Field("download", Messages.get("download.list"), Field.Kind.CHOICE, "");
    final Field kind = Inputs.choice(
            "download-kind",
            Messages.get("download.kind"),
            List.of(Download.Kind.values()),
            each -> Messages.of("download.kind", each));
    final Field checksum = Inputs.text("checksum", Messages.get("download.checksum"), "")
            .hint(Messages.get("download.checksumHint"))
            .check(Download::parseChecksum);

    private final TargetHost target;
    private final SystemChoice system;
    private List<Download> offered = List.of();

    DownloadChoice(TargetHost target, SystemChoice system, ObservableValue<Boolean> shown) {
        this.target = target;
        this.system = system;
        list.shownWhen(shown)
                .required()
                .noting(changed.changes()
                        .map(unused -> chosen().map(download -> Messages.get(
                                        "download.remark", download.url().host()))
                                .orElseGet(this::whyNone)));
        kind.shownWhen(Bindings.createBooleanBinding(() -> shown.getValue() && isAddress(), shown, search));
        checksum.shownWhen(shown);
        Stream.of(list, kind, checksum).forEach(field -> field.value().subscribe((before, after) -> changed.fire()));
        search.subscribe(text -> offer());
        system.loaded.listen(this::offer);
        target.changed.listen(this::offer);
    }

    boolean isAddress() {
        return search.get().contains("://");
    }

    Optional<Download> chosen() {
        try {
            String sum = Download.parseChecksum(checksum.text());
            return offered.stream()
                    .filter(each -> each.url().toString().equals(list.text()))
                    .findFirst()
                    .map(each -> new Download(
                            each.name(),
                            each.system(),
                            each.architecture(),
                            each.url(),
                            isAddress() ? Download.Kind.valueOf(kind.text()) : each.kind(),
                            sum));
        } catch (InputException incomplete) {
            return Optional.empty();
        }
    }

    private void offer() {
        offered = isAddress()
                ? pasted()
                : system.catalog()
                        .searchDownloads(
                                search.get(),
                                target.platform()
                                        .map(GuestPlatform::architecture)
                                        .orElse(""));
        List<Field.Choice> choices = offered.stream()
                .map(each -> new Field.Choice(
                        each.url().toString(),
                        each.name() + "\t"
                                + (isAddress()
                                        ? each.url().host()
                                        : Messages.of("download.kind", each.kind()) + " · " + each.fileName())))
                .toList();
        if (!choices.equals(list.choices())) {
            list.choices().setAll(choices);
        }
        if (isAddress() && !offered.isEmpty()) {
            kind.rebase(offered.get(0).kind().name());
            list.value().set(choices.get(0).value());
        } else if (choices.stream().noneMatch(choice -> choice.value().equals(list.text()))) {
            list.value().set("");
        }
        changed.fire();
    }

    private List<Download> pasted() {
        try {
            WebAddress url = WebAddress.parse(search.get());
            String file = url.fileName();
            return List.of(new Download(file, "", "", url, Download.kindOf(file), ""));
        } catch (InputException incomplete) {
            return List.of();
        }
    }

    private String whyNone() {
        try {
            if (isAddress()) {
                WebAddress.parse(search.get());
            }
            return offered.isEmpty() ? Messages.get("download.noMatch") : "";
        } catch (InputException e) {
            return e.text().toString();
        }
    }
}
