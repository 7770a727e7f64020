package org.virtloom.connection.query;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.api.creation.Creation;
import org.virtloom.connection.api.creation.HostOffers;
import org.virtloom.connection.api.creation.Placements;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Placement;
import org.virtloom.model.device.Capabilities;
import org.virtloom.model.device.HostDevice;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;

/** Reads the choices that a host offers for a machine's forms. */
public final class ChoiceQueries {
    public static final HostQuery<CpuSet> ONLINE_CPUS = driver -> new HostChoices(driver).onlineCpus();
    public static final HostQuery<List<VirtualNetwork>> NETWORKS = driver -> new HostChoices(driver).networks();
    public static final HostQuery<List<String>> FILTERS = driver -> new HostChoices(driver).filters();
    public static final HostQuery<List<String>> HOST_INTERFACES = driver -> new HostChoices(driver).hostInterfaces();
    public static final HostQuery<List<HostDevice>> HOST_DEVICES = driver -> new HostChoices(driver).hostDevices();
    public static final HostQuery<List<Pool>> POOLS = driver -> new HostChoices(driver).pools();
    public static final HostQuery<List<String>> MEDIA = driver -> new HostChoices(driver).mediaImages();

    public static final HostQuery<StorageMap> IMAGES = driver -> new ImageSurvey(driver).wholeHost(Set.of());

    private ChoiceQueries() {}

    public static HostQuery<Capabilities> capabilities(XmlElement domain) {
        return driver -> new HostChoices(driver).capabilities(domain);
    }

    /** {@code platformKey} is that of one of the host's platforms, or empty for its best. */
    public static HostQuery<HostOffer> forNewMachine(LibvirtUri uri, String platformKey) {
        return driver -> new HostOffers(driver).read(uri, platformKey);
    }

    /** This also works for a pool that has not been created or started yet. */
    public static HostQuery<List<String>> volumeNames(HostOffer offer, String pool) {
        return driver -> new HostOffers(driver).volumeNames(offer, pool);
    }

    /** Whether the host can use a local image without a copy. */
    public static HostQuery<Placement> placement(Medium medium, Endpoint endpoint) {
        return driver -> new Placements(driver, endpoint).of(medium);
    }

    public static HostQuery<List<String>> volumeNames(String pool) {
        return driver -> new Creation(driver).volumeNames(pool);
    }

    /** An image on the host, by its path or as {@code pool/volume}. */
    public static HostQuery<Medium> medium(String image) {
        return driver -> new Creation(driver).inspect(image);
    }

    public static HostQuery<Optional<Volume>> volume(String pool, String name) {
        return driver -> new Volumes(driver).describe(pool, name).thenApply(Optional::of);
    }

    public static HostQuery<Optional<Volume>> volumeAt(String path) {
        return driver -> new DiskImages(driver).volumeAt(path);
    }
}
