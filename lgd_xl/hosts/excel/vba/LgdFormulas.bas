Option Explicit
Option Private Module
' Finds calls of our functions in the text of a formula.

Private knownNames As String

' The formula with the add-in's path taken off our calls, or nothing if it has no such call.
Public Function LgdLocalFormula(ByVal formula As String) As String
    Dim bracket As Long, first As Long, start As Long
    Dim word As String
    Dim found As Boolean
    bracket = InStrRev(formula, "(")
    Do While bracket > 1
        first = WordStart(formula, bracket)
        word = UCase$(Mid$(formula, first, bracket - first))
        If Left$(word, 7) = "_XLUDF." Then word = Mid$(word, 8)
        If Left$(word, 20) = "ORG.LGDXL.FUNCTIONS." Then word = Mid$(word, 21)
        start = 0
        If LgdIsOurFunction(word) Then start = CallStart(formula, first)
        If start > 0 Then
            found = True
            formula = Left$(formula, start - 1) & word & Mid$(formula, bracket)
            first = start
        End If
        If first < 2 Then Exit Do
        bracket = InStrRev(formula, "(", first - 1)
    Loop
    If found Then LgdLocalFormula = formula
End Function

Public Function LgdIsOurFunction(ByVal word As String) As Boolean
    If knownNames = "" Then knownNames = LgdFunctionNames()
    LgdIsOurFunction = InStr(knownNames, "|" & UCase$(word) & "|") > 0
End Function

Public Function LgdIsOurAddIn(ByVal path As String) As Boolean
    path = LCase$(Replace(path, "/", "\"))
    LgdIsOurAddIn = Mid$(path, InStrRev(path, "\") + 1) Like "lgd_xl*.xlam"
End Function

Private Function WordStart(ByRef formula As String, ByVal after As Long) As Long
    Dim letter As String
    Do While after > 1
        letter = Mid$(formula, after - 1, 1)
        If Not letter Like "[A-Za-z0-9_.]" And AscW(letter) >= 0 And AscW(letter) < 128 Then Exit Do
        after = after - 1
    Loop
    WordStart = after
End Function

' Where the call begins, path included; 0 inside quotes or brackets, or for another file's function.
Private Function CallStart(ByRef formula As String, ByVal first As Long) As Long
    Dim i As Long, depth As Long, opened As Long, start As Long
    Dim letter As String, quote As String
    i = 1
    Do While i < first
        letter = Mid$(formula, i, 1)
        If quote <> "" Then
            If letter = quote Then
                If Mid$(formula, i + 1, 1) = quote Then i = i + 1 Else quote = ""
            End If
        ElseIf letter = "[" Then
            depth = depth + 1
        ElseIf depth > 0 Then
            ' In a table's column name an apostrophe escapes the next character.
            If letter = "'" Then i = i + 1
            If letter = "]" Then depth = depth - 1
        ElseIf letter = """" Or letter = "'" Then
            quote = letter
            opened = i
        End If
        i = i + 1
    Loop
    If quote <> "" Or depth > 0 Or first < 2 Then Exit Function
    If Mid$(formula, first - 1, 1) <> "!" Then
        CallStart = first
    ElseIf Mid$(formula, first - 2, 1) = "'" Then
        If LgdIsOurAddIn(Mid$(formula, opened + 1, first - opened - 3)) Then CallStart = opened
    Else
        start = WordStart(formula, first - 1)
        If LgdIsOurAddIn(Mid$(formula, start, first - start - 1)) Then CallStart = start
    End If
End Function
