Option Explicit
Option Private Module
' Turns a formula's arguments into values for Python, and the answer into cell values.

' A range of up to this many rows or columns is read whole, without asking for the used range.
Private Const SHORT_SIDE As Long = 256

Public Function LgdCall(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim request() As Variant
    Dim rowsWanted As Long, columnsWanted As Long, i As Long
    On Error GoTo failed
    For i = 0 To UBound(given)
        If Not IsMissing(given(i)) Then Measure given(i), rowsWanted, columnsWanted
    Next i
    ReDim request(0 To UBound(given) + 1)
    request(0) = functionName
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            request(i + 1) = ValuesOf(given(i), rowsWanted, columnsWanted)
        ElseIf Not IsMissing(given(i)) Then
            request(i + 1) = given(i)
        End If
    Next i
    LgdCall = ForExcel(LgdAskPython(request))
    Exit Function
failed:
    If functionName = "LGD_WHY" Then
        LgdCall = Err.Description
    Else
        LgdCall = CVErr(xlErrValue)
    End If
End Function

' All ranges are cut to one size, so that A:A still fits B:B of a shorter sheet.
Private Sub Measure(ByRef argument As Variant, ByRef rowsWanted As Long, ByRef columnsWanted As Long)
    Dim down As Long, across As Long
    Dim used As Range
    If IsObject(argument) Then
        If argument.Areas.Count > 1 Then
            Err.Raise vbObjectError + 513, "lgd_xl", "An argument has several separate ranges; select one block of cells."
        End If
        down = argument.Rows.Count
        across = argument.Columns.Count
        If down > SHORT_SIDE Or across > SHORT_SIDE Then
            Set used = argument.Worksheet.UsedRange
            down = Smaller(down, used.Row + used.Rows.Count - argument.Row + 1)
            across = Smaller(across, used.Column + used.Columns.Count - argument.Column + 1)
        End If
    ElseIf IsArray(argument) Then
        If IsFlat(argument) Then
            across = UBound(argument) - LBound(argument) + 1
        Else
            down = UBound(argument, 1) - LBound(argument, 1) + 1
            across = UBound(argument, 2) - LBound(argument, 2) + 1
        End If
    End If
    ' A column cut to one cell would be taken for a single value.
    If down < 2 Then down = 2
    If across < 2 Then across = 2
    If down > rowsWanted Then rowsWanted = down
    If across > columnsWanted Then columnsWanted = across
End Sub

' Value2 keeps every digit of a currency cell, where Value keeps four decimals.
Private Function ValuesOf(ByVal whole As Range, ByVal rowsWanted As Long, ByVal columnsWanted As Long) As Variant
    Dim block As Range
    Dim found As Variant
    Set block = whole.Resize(Smaller(whole.Rows.Count, rowsWanted), Smaller(whole.Columns.Count, columnsWanted))
    found = block.Value2
    PutDates block, found
    ValuesOf = found
End Function

' A serial number does not say that it is a date, nor whether it counts from 1900 or 1904.
Private Sub PutDates(ByVal block As Range, ByRef found As Variant)
    Dim typed As Variant
    Dim r As Long, c As Long
    ' Value overflows on a huge number in a date format; the numbers then stay as they are.
    On Error GoTo done
    typed = block.Value
    If IsArray(typed) Then
        For c = 1 To UBound(typed, 2)
            For r = 1 To UBound(typed, 1)
                If VarType(typed(r, c)) = vbDate Then found(r, c) = typed(r, c)
            Next r
        Next c
    ElseIf VarType(typed) = vbDate Then
        found = typed
    End If
done:
End Sub

Private Function ForExcel(ByVal answer As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(answer) Then
        answer = AsCell(answer)
    ElseIf IsFlat(answer) Then
        ' xlwings sends a single row flat, which Excel also reads as a row.
        For c = LBound(answer) To UBound(answer)
            answer(c) = AsCell(answer(c))
        Next c
    Else
        For c = LBound(answer, 2) To UBound(answer, 2)
            For r = LBound(answer, 1) To UBound(answer, 1)
                If VarType(answer(r, c)) <> vbDouble Then answer(r, c) = AsCell(answer(r, c))
            Next r
        Next c
    End If
    ForExcel = answer
End Function

' Python sends every number as a Double and an error as a Long, so no text is taken for an error.
Private Function AsCell(ByVal sent As Variant) As Variant
    Select Case VarType(sent)
        Case vbLong, vbInteger
            AsCell = CVErr(sent)
        Case vbDate
            AsCell = CDbl(sent)
            If LgdCallerCountsFrom1904() Then AsCell = CDbl(sent) - 1462
        Case Else
            AsCell = sent
    End Select
End Function

Private Function IsFlat(ByRef items As Variant) As Boolean
    On Error GoTo flat
    IsFlat = UBound(items, 2) < LBound(items, 2)
    Exit Function
flat:
    IsFlat = True
End Function

Private Function Smaller(ByVal a As Long, ByVal b As Long) As Long
    If a < b Then Smaller = a Else Smaller = b
End Function
