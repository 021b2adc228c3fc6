/** Makes failing tests show their blocks. */
export function startTestReports(): void {}
