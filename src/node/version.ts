declare const PACKAGE_VERSION: string;

/** The build fills this in from package.json. */
export const VERSION = PACKAGE_VERSION;
