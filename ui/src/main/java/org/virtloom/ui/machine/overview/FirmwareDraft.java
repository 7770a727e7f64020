package org.virtloom.ui.machine.overview;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The form for a machine's firmware, Secure Boot and machine type. */
public final class FirmwareDraft {
    private FirmwareDraft() {}

    public static Draft of(EditContext context) {
        XmlElement domain = context.configuration();
        SettingFields fields = new SettingFields(
                context,
                domain,
                List.of(DomainSetting.FIRMWARE, DomainSetting.MACHINE_TYPE, DomainSetting.SECURE_BOOT));
        Field firmware = fields.get(DomainSetting.FIRMWARE);
        Field secure = fields.get(DomainSetting.SECURE_BOOT);
        secure.check(on -> Inputs.require(
                on.isEmpty()
                        || SecureBoot.isPossibleOn(
                                fields.get(DomainSetting.MACHINE_TYPE).text()),
                Text.of("overview.secureBoot.needsQ35")));

        // Older daemons name the file only while the machine runs.
        Optional<XmlElement> named = Stream.concat(Stream.of(domain), context.documents().liveXml().stream())
                .filter(document -> UefiVariables.newFile(document).isPresent())
                .findFirst();
        Optional<String> newFile = named.flatMap(UefiVariables::newFile);
        ObservableValue<Boolean> switches = Bindings.createBooleanBinding(
                () -> firmware.text().equals("efi") && (secure.isChanged() || firmware.isChanged()),
                firmware.value(),
                secure.value());
        secure.noting(switches.map(now -> now && newFile.isEmpty()
                ? Messages.get("overview.secureBoot.unknownFile")
                : Messages.get("overview.secureBoot.note")));
        Field consent = Inputs.flag("new-variables", Messages.get("overview.secureBoot.consent"), false)
                .required()
                .noting(new SimpleStringProperty(Messages.get(
                        "overview.secureBoot.why",
                        named.map(UefiVariables::fileOf).orElse(""))))
                .shownWhen(switches.map(now -> now && newFile.isPresent()));

        return new Draft(Messages.get("overview.system"))
                .intro(Messages.get("overview.systemIntro"))
                .domain(fields)
                .fields(List.of(consent))
                .change(() -> {
                    Optional<String> file = newFile.filter(unused -> switches.getValue());
                    return document -> file.ifPresent(path -> UefiVariables.moveOnTo(document, path));
                });
    }
}
