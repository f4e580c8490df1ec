// A spreadsheet's own file is a zip archive. sunhit does not read it, but says what to do.

export const WORKBOOK_FAULT =
  'it is a spreadsheet workbook, which sunhit does not read. Save the sheet as CSV (UTF-8), with the times shown to the second, or use the original list';

/** Whether an archive's member shows that the archive is a workbook of Excel or of LibreOffice. */
export function isWorkbookPart(memberPath: string): boolean {
  return /\/xl\/workbook\.(xml|bin)$|\.ods\/content\.xml$/i.test(memberPath);
}
