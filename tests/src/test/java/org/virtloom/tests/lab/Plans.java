package org.virtloom.tests.lab;

import java.util.List;
import org.virtloom.connection.api.creation.HostOffers;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.MachineRequest;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;

/** Plans new machines without the wizard. */
public final class Plans {
    private Plans() {}

    public static HostOffer offer(Driver driver, LabHost host) {
        return offer(driver, host.uri(), "");
    }

    public static HostOffer offer(Driver driver, String uri, String platformKey) {
        try {
            return new HostOffers(driver)
                    .read(LibvirtUri.parse(uri), platformKey)
                    .join();
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    /** For a pool that has no volumes. */
    public static InstallPlan of(HostOffer offer, MachineRequest request) {
        try {
            return new InstallPlan(offer, request, List.of());
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }
}
