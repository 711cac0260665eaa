/** Time enough for a browser to begin reading the file. */
const RELEASE_AFTER_MS = 60_000;

export function download(name: string, contents: Blob): void {
  const link = Object.assign(document.createElement('a'), { download: name, href: URL.createObjectURL(contents) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), RELEASE_AFTER_MS);
}
