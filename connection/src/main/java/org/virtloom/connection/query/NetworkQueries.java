package org.virtloom.connection.query;

import java.util.List;
import org.virtloom.connection.api.host.HostInterfaces;
import org.virtloom.connection.api.network.Filters;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.network.Lease;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.network.NetworkPort;
import org.virtloom.model.network.VirtualNetwork;

/** Reads of networks, filters and the host's own interfaces. */
public final class NetworkQueries {

    private NetworkQueries() {}

    public static HostQuery<List<VirtualNetwork>> networks() {
        return driver -> new Networks(driver).list();
    }

    public static HostQuery<List<Lease>> leases(VirtualNetwork network) {
        return driver -> new Networks(driver).leases(network);
    }

    public static HostQuery<List<NetworkPort>> ports(VirtualNetwork network) {
        return driver -> new Networks(driver).ports(network);
    }

    public static HostQuery<List<NetworkFilter>> filters() {
        return driver -> new Filters(driver).list();
    }

    public static HostQuery<List<NetworkFilter.Binding>> bindings() {
        return driver -> new Filters(driver).bindings();
    }

    public static HostQuery<List<HostInterface>> interfaces() {
        return driver -> new HostInterfaces(driver).list();
    }

    /** Empty if the host does not report it. */
    public static HostQuery<List<HostInterface>> interfacesIfOffered() {
        return driver -> new HostInterfaces(driver).listIfOffered();
    }
}
