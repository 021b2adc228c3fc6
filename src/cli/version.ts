/** The package's version. A test holds it to the manifests, which JSR does not let a module read. */
export const VERSION = "0.1.0";
