Option Explicit
Option Private Module
' xlwings' DLL. Its own VBA is not used: that starts a process for each workbook, and lets the
' active workbook, or a file beside it, choose the interpreter.

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private launch As String
Private server As Object

' Returns the reason for a failure, or nothing.
Public Function LgdStartPython() As String
    Dim dllPath As String
    Dim started As Variant
    On Error GoTo failed
    If launch = "" Then
        dllPath = Setting("dll_folder") & "\" & DLL_NAME
        If LoadLibraryW(StrPtr(dllPath)) = 0 Then
            LgdStartPython = dllPath & " could not be loaded."
            Exit Function
        End If
        launch = Setting("command")
    End If
    If XLPyDLLActivateAuto(started, launch, 1) = 0 Then
        Set server = started
    Else
        LgdStartPython = "xlwings says: " & started
    End If
    Exit Function
failed:
    LgdStartPython = "VBA says: " & Err.Description
End Function

Public Function LgdSend(ByVal request As Variant) As Variant
    LgdSend = server.CallUDF("lgd_xl.hosts.excel.bridge", "calculate", (request))
End Function

Private Function Setting(ByVal key As String) As String
    Dim r As Long
    With ThisWorkbook.Worksheets(1)
        For r = 1 To .UsedRange.Rows.Count
            If .Cells(r, 1).Value2 = key Then Setting = .Cells(r, 2).Value2
        Next r
    End With
End Function
