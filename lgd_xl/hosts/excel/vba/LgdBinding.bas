Option Explicit
Option Private Module
' Points a workbook's calls at this copy of the add-in. Other workbooks are only read.

Private Const BLOCK_CELLS As Long = 200000

Private wasLinked As Boolean
Private paused As Boolean
Private oldCalculation As Long
Private oldEvents As Boolean
Private oldAlerts As Boolean
Private stuckCount As Long
Private firstStuck As String
Private noticeShown As Boolean

Public Sub LgdBind(ByVal book As Workbook)
    Dim page As Worksheet
    Dim wasSaved As Boolean
    ' Whatever fails below, the workbook must open and Excel's settings must come back.
    On Error Resume Next
    If book Is ThisWorkbook Then Exit Sub
    If HasOwnLambdas(book) Then Exit Sub
    wasSaved = book.Saved
    wasLinked = False
    paused = False
    stuckCount = 0
    RedirectLinks book
    BindNames book
    For Each page In book.Worksheets
        BindSheet page
    Next page
    If paused Then
        Application.DisplayAlerts = oldAlerts
        Application.Calculation = oldCalculation
        Application.EnableEvents = oldEvents
        book.Saved = wasSaved
    End If
    If stuckCount > 0 Then
        Application.StatusBar = "lgd_xl could not connect " & stuckCount & " formula(s), first " & firstStuck & ". Unprotect the sheet and enter them again."
    ElseIf noticeShown Then
        Application.StatusBar = False
    End If
    noticeShown = stuckCount > 0
End Sub

Private Function HasOwnLambdas(ByVal book As Workbook) As Boolean
    Dim defined As Object
    For Each defined In book.Names
        If LgdIsOurFunction(Mid$(defined.Name, InStrRev(defined.Name, "!") + 1)) Then
            If InStr(UCase$(defined.RefersTo), "LAMBDA(") > 0 Then HasOwnLambdas = True
        End If
    Next defined
End Function

Private Sub Pause()
    If paused Then Exit Sub
    oldCalculation = Application.Calculation
    oldEvents = Application.EnableEvents
    oldAlerts = Application.DisplayAlerts
    paused = True
    Application.EnableEvents = False
    Application.DisplayAlerts = False
    Application.Calculation = xlCalculationManual
End Sub

' Excel refuses to change a link while a sheet is protected; BindSheet then does what it can.
Private Sub RedirectLinks(ByVal book As Workbook)
    Dim links As Variant, link As Variant
    links = LgdLinks(book)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If LgdIsOurAddIn(link) Then
            wasLinked = True
            Pause
            LgdRedirect book, link
        End If
    Next link
End Sub

Private Sub BindNames(ByVal book As Workbook)
    Dim defined As Object
    For Each defined In book.Names
        BindName defined
    Next defined
End Sub

Private Sub BindName(ByVal defined As Object)
    Dim wanted As String
    On Error GoTo failed
    wanted = LgdLocalFormula(defined.RefersTo)
    If wanted = "" Or (wasLinked And wanted = defined.RefersTo) Then Exit Sub
    Pause
    defined.RefersTo = wanted
    Exit Sub
failed:
    If wanted <> "" Then NoteStuck defined.Name
End Sub

Private Sub BindSheet(ByVal page As Worksheet)
    Dim candidates As Range, area As Range
    Dim top As Long, height As Long
    ' SpecialCells fails where there is no formula, and on a protected sheet.
    On Error GoTo done
    If page.ProtectContents Then
        Set candidates = page.UsedRange
    Else
        Set candidates = page.Cells.SpecialCells(xlCellTypeFormulas)
    End If
    For Each area In candidates.Areas
        top = 1
        Do While top <= area.Rows.Count
            height = BLOCK_CELLS \ area.Columns.Count
            If height > area.Rows.Count - top + 1 Then height = area.Rows.Count - top + 1
            BindBlock area.Cells(top, 1).Resize(height, area.Columns.Count)
            top = top + height
        Loop
    Next area
done:
End Sub

Private Sub BindBlock(ByVal block As Range)
    Dim texts As Variant
    Dim r As Long, c As Long
    texts = block.Formula
    If IsArray(texts) Then
        For r = 1 To UBound(texts, 1)
            For c = 1 To UBound(texts, 2)
                If LgdLocalFormula(texts(r, c)) <> "" Then BindCell block.Cells(r, c)
            Next c
        Next r
    ElseIf LgdLocalFormula(texts) <> "" Then
        BindCell block
    End If
End Sub

' The cell is an Object so that this compiles in an Excel that has no Formula2.
Private Sub BindCell(ByVal cell As Object)
    Dim written As String, wanted As String
    Dim modern As Boolean, asText As Boolean
    On Error GoTo failed
    If Not cell.HasFormula Then Exit Sub
    modern = HasFormula2(cell)
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
        written = cell.FormulaArray
    ElseIf modern Then
        ' Formula2 shows @ where a plain formula takes one value, so each kind stays what it is.
        written = cell.Formula2
    Else
        written = cell.Formula
    End If
    wanted = LgdLocalFormula(written)
    If wanted = "" Then Exit Sub
    ' A workbook that Excel saved with a link is bound already; do not recalculate all of it.
    If wasLinked And wanted = written And Not ShowsNameError(cell) Then Exit Sub
    If cell.Worksheet.ProtectContents And cell.Locked Then GoTo failed
    Pause
    ' A formula entered in a cell formatted as Text would become text.
    If cell.NumberFormat = "@" Then
        cell.NumberFormat = "General"
        asText = True
    End If
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = wanted
    ElseIf modern Then
        cell.Formula2 = wanted
    Else
        cell.Formula = wanted
    End If
    If asText Then cell.NumberFormat = "@"
    Exit Sub
failed:
    NoteStuck cell.Worksheet.Name & "!" & cell.Address(False, False)
    If asText Then cell.NumberFormat = "@"
End Sub

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error GoTo older
    HasFormula2 = Len(cell.Formula2) > 0
older:
End Function

Private Function ShowsNameError(ByVal cell As Object) As Boolean
    If IsError(cell.Value2) Then ShowsNameError = (CStr(cell.Value2) = CStr(CVErr(xlErrName)))
End Function

Private Sub NoteStuck(ByVal place As String)
    If stuckCount = 0 Then firstStuck = place
    stuckCount = stuckCount + 1
End Sub
