package dev.tazza.fuzz;

import dev.tazza.config.file.ConfigFileTarget;
import dev.tazza.net.EncryptedKeyTarget;
import dev.tazza.persistence.aof.AofTarget;
import dev.tazza.persistence.aof.ManifestTarget;
import dev.tazza.persistence.rdb.LibraryPayloadTarget;
import dev.tazza.persistence.rdb.RdbFileTarget;
import dev.tazza.persistence.rdb.RestoreTarget;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;

/** Every target. Each is given a directory, and touches no file outside it. */
enum FuzzTargets {
    RESP(directory -> new RequestTarget()),
    RDB(directory -> new RdbFileTarget()),
    RESTORE(RestoreTarget::new),
    FUNCTIONS(LibraryPayloadTarget::new),
    AOF(AofTarget::new),
    MANIFEST(directory -> new ManifestTarget()),
    CONFIG(ConfigFileTarget::new),
    ACL(AclFileTarget::new),
    KEY(directory -> new EncryptedKeyTarget()),
    BUS(directory -> new BusTarget()),
    NODES(directory -> new NodesFileTarget()),
    HYPERLOGLOG(HyperLogLogTarget::new),
    GLOB(directory -> new GlobTarget()),
    JSONPATH(directory -> new JsonPathTarget()),
    NUMBERS(directory -> new NumberTarget()),
    CJSON(LuaLibraryTarget::json),
    CMSGPACK(LuaLibraryTarget::messagePack),
    STRUCT(LuaLibraryTarget::struct);

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<Path, FuzzTarget> factory;

    FuzzTargets(Function<Path, FuzzTarget> factory) {
        this.factory = factory;
    }

    FuzzTarget open(Path directory) {
        return factory.apply(directory);
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
