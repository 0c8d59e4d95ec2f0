// What the command's answers hold. Only the type checker reads this file.

/**
 * @typedef {Record<string, string | number | boolean>} Query
 * @typedef {{ x: number, y: number, width: number, height: number }} Region
 * @typedef {{ name: string, inLibrary: boolean }} ProfileItem
 * @typedef {{ key: string, label: string, colour: string }} LegendItem
 * @typedef {{ mayBrowse: boolean, profiles: ProfileItem[], fields: Record<string, string>, formats: string[],
 *     legend: LegendItem[], remembered: string }} Inputs
 * @typedef {{ set: number, folder: string, photos: string[] }} PhotoSet
 * @typedef {{ lens: string, edition: string, layout: string, distortion: boolean, vignetting: boolean,
 *     apertures: { word: string, label: string }[] }} Profile
 * @typedef {{ edition: string, width: number, height: number, facts: string[], notes: string[] }} PhotoFacts
 * @typedef {{ summary: string, notes: string[], solved: boolean }} Findings
 * @typedef {{ edition: string, status: string, words: string[] }} Mark
 * @typedef {{ working: boolean, inUse: boolean, surveyed: number, solved: number, photo?: string, profile?: string }} Pulse
 * @typedef {{ input: string, status: string, output?: string, notes?: string[], unchanged?: boolean, error?: string,
 *     reason?: string }} Result
 * @typedef {{ running: boolean, cancelled: boolean, error: string, name: string, index: number, count: number,
 *     share: number, remaining: number, results?: Result[] }} BatchStatus
 * @typedef {{ name: string, path: string }} Entry
 * @typedef {{ path: string, parent: string, folders: Entry[], profiles: Entry[], photos: string[], places: Entry[] }} Listing
 * @typedef {{ lens: string, aperture: number, verdict: string, wideOpenShots: string[], stoppedDownShots: string[],
 *     centreBlurPixels: number, cornerBlurPixels: number, followsFocus: boolean }} Summary
 * @typedef {{ summary: Summary, remarks: string[], nextShot: string, gaps: (Region & { cause: string })[], profile: number }} Measured
 * @typedef {{ running: boolean, cancelled?: boolean, error?: string, share?: number, result?: Measured }} CalibrationStatus
 */

export {};
